// partlab duel "exec:node examples/follow.js,deterministic=true" planted -l 4 -k 64 --epsilon 3
//
// Always moves the smaller piece to the larger. That is legal only if a server can hold
// every vertex, so it refuses other games.
const lines = require("node:readline").createInterface({ input: process.stdin });
const answer = (object) => console.log(JSON.stringify(object));

lines.on("line", (line) => {
  const message = JSON.parse(line);
  if (message.type === "start") {
    const fits = message.capacity >= message.servers * message.k;
    answer(fits ? { protocol: 1 } : { protocol: 1, unsupported: "needs ε ≥ ℓ − 1" });
  } else {
    answer({ step: message.step, moves: [[message.small.vertex, message.large.server]] });
  }
});
