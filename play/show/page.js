// The controls and the words. Whatever comes from the trace goes into the page as text.
const byId = (id) => document.getElementById(id);
const game = JSON.parse(byId("game").textContent), replay = new Replay(game);
const { steps, cost } = replay, MOST_LISTED = 6;
let t = 0, step = null, boxes = [], frame = 0;

function element(tag, children, properties = {}) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...[children].flat(2));
  return made;
}

const list = (rows) => element("dl", rows.map(([term, told]) => [element("dt", term), element("dd", told)]));
const counted = (count, one, many = `${one}s`) => `${number(count)} ${count === 1 ? one : many}`;
const vertices = (count) => counted(count, "vertex", "vertices");

function few(items, noun, tell) {
  const rest = items.length - MOST_LISTED;
  const more = rest > 0 ? [element("div", `and ${counted(rest, `more ${noun}`)}`)] : [];
  return [...items.slice(0, MOST_LISTED).map(tell), ...more];
}

function tellPiece({ size, server, colors }) {
  const tellColor = ([color, count]) => {
    const swatch = element("i", [], { style: `background: ${paint(game, color)}` });
    return element("div", [swatch, `${number(count)} of color ${color}`]);
  };
  return [`${vertices(size)} on server ${server}`, few(colors, "color", tellColor)];
}

function tellRoute({ piece, source, target, size, count }) {
  const what = { small: "smaller", large: "larger", other: counted(count, "other") }[piece];
  return element("div", `${number(size)} from server ${source} to ${target} (${what})`);
}

function tellLoad({ server, before, after }) {
  const over = after > game.capacity;
  const text = `server ${server}: ${number(before)} → ${number(after)}${over ? " (over capacity)" : ""}`;
  return element("div", text, { className: over ? "over" : "" });
}

function tellStep() {
  if (!step) return [element("h2", "The start"), "Every vertex is single, and on its own server."];
  const [u, v] = game.edges.slice(2 * t - 2, 2 * t);
  const overloadsFirst = (a, b) => (b.after > game.capacity) - (a.after > game.capacity);
  return [
    element("h2", `Step ${number(t)} costs ${number(cost[t] - cost[t - 1])}`),
    list([
      ["edge", `(${u}, ${v})`],
      ["smaller", tellPiece(step.small)],
      ["larger", tellPiece(step.large)],
      ["room", game.situations[game.situation_of[t - 1]]],
      ["moved", step.routes.length ? few(step.routes, "route", tellRoute) : "nothing"],
      ["loads", few(step.loads.toSorted(overloadsFirst), "server", tellLoad)],
    ]),
  ];
}

function draw() {
  frame = 0;
  step = t ? replay.describe(t) : null;
  byId("step").replaceChildren(...tellStep());
  byId("so-far").textContent = `Cost so far ${number(cost[t])} of ${number(game.cost)}`;
  byId("pointed").textContent = "";
  for (const button of byId("costliest").children) button.ariaCurrent = String(+button.value === t);
  drawChart(byId("chart"), game, replay, t);
  boxes = drawBoard(byId("scroller"), game, replay, t, step);
}

// However fast the events come, there is one drawing for each frame.
const redraw = () => (frame ||= requestAnimationFrame(draw));

function go(to) {
  t = Math.max(0, Math.min(steps, Math.round(to)));
  byId("slider").value = byId("number").value = t;
  byId("scroller").scrollTop = 0;
  redraw();
}

function paid(direction) {
  for (let at = t + direction; at > 0 && at <= steps; at += direction) {
    if (cost[at] > cost[at - 1]) return at;
  }
  return t;
}

const targets = {
  first: () => 0,
  last: () => steps,
  back: () => t - 1,
  forward: () => t + 1,
  "paid-back": () => paid(-1),
  "paid-forward": () => paid(1),
};
for (const [id, target] of Object.entries(targets)) byId(id).onclick = () => go(target());

addEventListener("keydown", (event) => {
  if (event.target === byId("number") || event.ctrlKey || event.metaKey || event.altKey) return;
  const leap = Math.ceil(steps / 20), how = event.shiftKey ? "paid-" : "";
  const target = {
    ArrowLeft: targets[`${how}back`],
    ArrowRight: targets[`${how}forward`],
    PageUp: () => t - leap,
    PageDown: () => t + leap,
    Home: targets.first,
    End: targets.last,
  }[event.key];
  if (!target) return;
  event.preventDefault();
  go(target());
});
byId("slider").oninput = ({ target }) => go(target.valueAsNumber);
byId("number").onchange = ({ target }) => go(target.value === "" ? t : target.valueAsNumber);
byId("chart").onpointerdown = byId("chart").onpointermove = ({ buttons, offsetX, target }) => {
  if (buttons === 1) go((steps * offsetX) / target.clientWidth);
};
byId("board").onpointermove = ({ offsetX: x, offsetY: y }) => {
  const box = boxes.find((b) => x >= b.left && x < b.left + b.width && y >= b.top && y < b.top + b.height);
  const { count, size, colors } = box?.run ?? {};
  const mix = colors?.slice(0, 20).map(([color, n]) => `${number(n)} of color ${color}`).join(" + ");
  byId("pointed").textContent = box
    ? `Server ${box.server}: ${counted(count, "piece")} of size ${number(size)}, ${count > 1 ? "each " : ""}with ${mix}`
    : "";
};
byId("scroller").onscroll = redraw;
new ResizeObserver(redraw).observe(byId("scroller"));

document.title = game.title;
for (const id of ["title", "score", "ending"]) byId(id).textContent = game[id];
byId("steps").textContent = number(steps);
byId("slider").max = byId("number").max = steps;
byId("costliest").append(...game.costliest.map((at) => {
  const title = `Step ${number(at)} costs ${number(cost[at] - cost[at - 1])}`;
  return element("button", number(at), { title, value: at, onclick: () => go(at) });
}));
if (!game.cost) byId("costliest").append("Nothing was moved.");
byId("spending").append(list(game.spending.map(([amount, cause]) => [number(amount), cause])));
go(game.opens_at);
