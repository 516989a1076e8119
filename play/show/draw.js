// The two pictures: the servers before and after a step, and the cost over the whole game.
const INK = "#1c2024", GREY = "#59626b", RED = "#b3121f";
const MARKS = { edge: "#000", other: "#d6008f" };
const FONT = "12px system-ui, sans-serif";
const number = (value) => value.toLocaleString("en-US");

function paint(game, color) {
  if (game.servers <= game.palette.length) return game.palette[color];
  return `hsl(${(color * 137.508) % 360} 70% ${[42, 54, 32][color % 3]}%)`;
}

function prepare(canvas, height) {
  const scale = devicePixelRatio, width = canvas.clientWidth;
  canvas.style.height = `${height}px`;
  [canvas.width, canvas.height] = [width * scale, height * scale];
  const pen = canvas.getContext("2d");
  pen.scale(scale, scale);
  Object.assign(pen, { font: FONT, textBaseline: "middle" });
  return [pen, width];
}

function line(pen, style, dashes, ...points) {
  Object.assign(pen, { strokeStyle: style, lineWidth: 1 });
  pen.setLineDash(dashes);
  pen.beginPath();
  for (const point of points) pen.lineTo(...point);
  pen.stroke();
  pen.setLineDash([]);
}

// A white rim keeps the text legible on top of a line.
function write(pen, text, x, y, textAlign, fillStyle) {
  Object.assign(pen, { textAlign, fillStyle, strokeStyle: "#fff", lineWidth: 4, lineJoin: "round" });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
  pen.lineJoin = "miter";
}

// Draws only the rows in sight, and returns the box of each run of pieces.
function drawBoard(scroller, game, replay, t, step) {
  const room = scroller.clientHeight, [spacer] = scroller.children, [canvas] = spacer.children;
  const pitch = Math.max(20, Math.min(64, Math.floor(room / game.servers)));
  const scrolls = pitch * game.servers > room;
  // Where the servers do not all fit, those of the step come first.
  const used = new Set(step?.loads.map((load) => load.server));
  const order = scrolls ? [...used] : [];
  for (let s = 0; s < game.servers; s++) if (!(scrolls && used.has(s))) order.push(s);
  spacer.style.height = `${pitch * game.servers}px`;
  const [pen, width] = prepare(canvas, Math.min(room, pitch * game.servers));
  const scrolled = scroller.scrollTop, first = Math.floor(scrolled / pitch);
  const servers = order.slice(first, first + Math.ceil(room / pitch) + 1);

  const digits = (value) => pen.measureText(number(value)).width;
  const label = digits(game.servers - 1) + 22, figure = digits(game.peak_load) + 10;
  const gutter = Math.min(84, width / 8), span = (width - gutter) / 2 - label - figure;
  // A capacity far above the loads would leave no width for the pieces.
  const full = Math.max(game.peak_load, game.capacity <= 3 * game.peak_load ? game.capacity : 0);
  const unit = span / full, height = Math.round(pitch * 0.74), boxes = [];
  const middle = (row) => (row + 0.5) * pitch - scrolled;

  [Math.max(0, t - 1), t].forEach((moment, column) => {
    const left = label + (column * (width + gutter)) / 2;
    replay.holdings(moment, servers, step?.marks ?? new Map()).forEach((runs, index) => {
      const server = servers[index], y = middle(first + index), load = replay.loads[server];
      const top = Math.round(y - height / 2), over = load > game.capacity;
      pen.fillStyle = "#f0f2f4";
      pen.fillRect(left, top, Math.min(span, game.capacity * unit), height);
      pen.fillStyle = paint(game, server);
      pen.fillRect(left - 14, y - 4, 8, 8);
      boxes.push(...drawServer(pen, game, server, runs, { left, top, height, unit }));
      const limit = Math.round(left + game.capacity * unit) + 0.5;
      if (game.capacity <= full) line(pen, GREY, [3, 2], [limit, y - pitch / 2], [limit, y + pitch / 2]);
      write(pen, number(server), left - 18, y, "right", used.has(server) ? INK : GREY);
      write(pen, number(load), left + span + 5, y, "left", over ? RED : used.has(server) ? INK : GREY);
    });
  });
  if (scrolls && used.size) {
    const y = Math.round(used.size * pitch - scrolled) + 0.5;
    line(pen, GREY, [], [0, y], [width, y]);
  }
  const rows = new Map(step?.loads.map(({ server }, row) => [server, scrolls ? row : server]));
  drawRoutes(pen, step?.routes ?? [], (width - gutter) / 2, gutter - 4, (s) => middle(rows.get(s)));
  return boxes;
}

function drawServer(pen, game, server, runs, { left, top, height, unit }) {
  const boxes = [];
  for (const run of runs) {
    const each = run.size * unit, width = each * run.count;
    // Pieces too thin to tell apart are drawn as one block, with their colors in proportion.
    const blocks = each >= 3 ? run.count : 1, wide = width / blocks;
    for (let block = 0; block < blocks; block++) {
      let x = left + block * wide;
      for (const [color, count] of run.colors) {
        const from = Math.round(x), to = Math.round((x += (wide * count) / run.size));
        Object.assign(pen, { fillStyle: paint(game, color), globalAlpha: color === server ? 0.36 : 1 });
        pen.fillRect(from, top, to - from, height);
      }
      Object.assign(pen, { fillStyle: "#fff", globalAlpha: 1 });
      if (wide >= 3) pen.fillRect(Math.round(x) - 1, top, 1, height);
    }
    boxes.push({ server, run, left, top, width, height });
    left += width;
  }
  for (const { run, left, width } of boxes.filter((box) => box.run.mark)) {
    const frame = [Math.round(left), top, Math.max(2, Math.round(width) - 1), height];
    if (width > 10) Object.assign(pen, { strokeStyle: "#fff", lineWidth: 4 }).strokeRect(...frame);
    Object.assign(pen, { strokeStyle: MARKS[run.mark], lineWidth: 2 }).strokeRect(...frame);
  }
  return boxes;
}

function drawRoutes(pen, routes, left, width, middle) {
  const drawn = routes.slice(0, 200), most = Math.max(...drawn.map((route) => route.size));
  for (const { piece, source, target, size } of drawn.toReversed()) {
    const other = piece === "other", style = MARKS[other ? "other" : "edge"], right = left + width;
    const [from, to] = [source, target].map((server) => middle(server) + (other ? 4 : -4));
    Object.assign(pen, { strokeStyle: style, fillStyle: style, lineWidth: 1 + (2.5 * size) / most });
    pen.beginPath();
    pen.moveTo(left, from);
    pen.bezierCurveTo(left + width * 0.6, from, left + width * 0.3, to, right - 7, to);
    pen.stroke();
    pen.fill(new Path2D(`M${right} ${to}l-8 -4.5v9z`));
  }
}

function drawChart(canvas, game, { cost, steps }, t) {
  const height = 72, [pen, width] = prepare(canvas, height), { lower, upper } = game.opt ?? {};
  const most = Math.max(1, game.cost, upper ?? lower ?? 0);
  const x = (step) => (width * step) / Math.max(1, steps);
  const y = (value) => height - 1 - ((height - 5) * value) / most;
  for (const [end, fillStyle] of [[steps, "#e7eaed"], [t, "#a9c4dc"]]) {
    pen.beginPath();
    pen.moveTo(0, height);
    const stride = Math.max(1, Math.floor(steps / width));
    for (let step = 0; step < end; step += stride) {
      pen.lineTo(x(step), y(cost[step]));
      pen.lineTo(x(Math.min(end, step + stride)), y(cost[step]));
    }
    pen.lineTo(x(end), y(cost[end]));
    pen.lineTo(x(end), height);
    Object.assign(pen, { fillStyle }).fill();
  }
  const cursor = Math.min(width - 1, Math.round(x(t))) + 0.5;
  line(pen, INK, [], [cursor, 0], [cursor, height]);
  if (game.opt) {
    const level = Math.round(y(upper ?? lower)) - 0.5;
    line(pen, INK, [4, 3], [0, level], [width, level]);
    write(pen, `OPT of the whole game: ${game.opt_text}`, 6, level + (level < 20 ? 10 : -9), "left", INK);
  }
}
