// The game at any step. Seeking takes time in proportion to the distance, in either direction.
//
// Only the vertices that the trace names get an id; the rest are single and at home. A piece goes
// by the id of its first member, and at every step its members are one stretch of `order`.
class Replay {
  constructor({ k, servers, edges, moves, counts }) {
    const ids = new Map();
    const name = (vertex) => ids.has(vertex) || ids.set(vertex, ids.size);
    edges.forEach(name);
    moves.forEach((value, index) => index % 2 || name(value));
    const array = (length, value = 0) => new Int32Array(length).fill(value);
    this.steps = counts.length;
    this.color = Int32Array.from(ids.keys(), (vertex) => Math.floor(vertex / k));
    this.server = this.color.slice();
    this.size = array(ids.size, 1);
    this.into = array(ids.size, -1);
    this.loads = array(servers, k);
    this.unnamed = array(servers, k);
    for (const color of this.color) this.unnamed[color]--;

    // Entry t is of step t. Its moves are those from ends[t - 1] up to ends[t].
    [this.small, this.large, this.ends] = [0, 0, 0].map(() => array(this.steps + 1));
    [this.moved, this.source, this.target] = [0, 0, 0].map(() => array(moves.length / 2));
    this.cost = new Float64Array(this.steps + 1);

    const next = array(ids.size, -1), tail = next.map((_, id) => id);
    const find = (vertex) => {
      let id = ids.get(vertex);
      while (this.into[id] >= 0) id = this.into[id];
      return id;
    };
    this.now = 0;
    for (let t = 1, read = 0, kept = 0; t <= this.steps; t++) {
      let small = find(edges[2 * t - 2]), large = find(edges[2 * t - 1]);
      if (this.size[small] > this.size[large]) [small, large] = [large, small];
      this.cost[t] = this.cost[t - 1];
      for (let left = counts[t - 1]; left; left--) {
        const id = find(moves[read++]), target = moves[read++];
        if (this.server[id] === target) continue;
        this.moved[kept] = id;
        this.source[kept] = this.server[id];
        this.target[kept++] = target;
        this.cost[t] += this.size[id];
        this.place(id, target);
      }
      [this.small[t], this.large[t], this.ends[t]] = [small, large, kept];
      this.seek(t);
      if (this.into[small] >= 0) [next[tail[large]], tail[large]] = [small, tail[small]];
    }

    [this.order, this.position] = [array(ids.size), array(ids.size)];
    for (let first = 0, at = 0; first < ids.size; first++) {
      for (let id = this.into[first] < 0 ? first : -1; id >= 0; id = next[id]) {
        this.position[id] = at;
        this.order[at++] = id;
      }
    }
  }

  place(id, server) {
    this.loads[this.server[id]] -= this.size[id];
    this.loads[server] += this.size[id];
    this.server[id] = server;
  }

  seek(step) {
    const { ends, moved, size, into } = this;
    while (this.now < step) {
      const t = ++this.now, small = this.small[t], large = this.large[t];
      for (let i = ends[t - 1]; i < ends[t]; i++) this.place(moved[i], this.target[i]);
      // An algorithm that broke a rule may have left the two pieces apart.
      if (this.server[small] === this.server[large]) {
        size[large] += size[small];
        into[small] = large;
      }
    }
    while (this.now > step) {
      const t = this.now--, small = this.small[t];
      if (into[small] >= 0) size[this.large[t]] -= size[small];
      into[small] = -1;
      for (let i = ends[t - 1]; i < ends[t]; i++) this.place(moved[i], this.source[i]);
    }
  }

  // Pairs of a color and its count, the commonest first.
  colors(id) {
    const counts = new Map(), from = this.position[id];
    for (let at = from; at < from + this.size[id]; at++) {
      const color = this.color[this.order[at]];
      counts.set(color, (counts.get(color) ?? 0) + 1);
    }
    return [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0]);
  }

  // Step t's two pieces, its moves gathered by route, and the loads of the servers that it uses.
  describe(t) {
    this.seek(t - 1);
    const ends = [this.small[t], this.large[t]];
    const [small, large] = ends.map((id) => (
      { size: this.size[id], server: this.server[id], colors: this.colors(id) }
    ));
    const marks = new Map(ends.map((id) => [id, "edge"])), routes = new Map();
    for (let i = this.ends[t - 1]; i < this.ends[t]; i++) {
      const id = this.moved[i], source = this.source[i], target = this.target[i];
      const piece = ["small", "large"][ends.indexOf(id)] ?? "other";
      if (piece === "other") marks.set(id, "other");
      const key = `${piece} ${source} ${target}`;
      if (!routes.has(key)) routes.set(key, { piece, source, target, size: 0, count: 0 });
      routes.get(key).size += this.size[id];
      routes.get(key).count++;
    }
    const rank = (route) => (route.piece === "other" ? route.size : 2 ** 40);
    const sorted = [...routes.values()].sort((a, b) => rank(b) - rank(a));
    const used = new Set([small.server, large.server, ...sorted.flatMap((r) => [r.source, r.target])]);
    const loads = [...used].sort((a, b) => a - b).map((server) => ({ server, before: this.loads[server] }));
    this.seek(t);
    for (const load of loads) load.after = this.loads[load.server];
    return { small, large, marks, routes: sorted, loads };
  }

  // What each of these servers holds at step t, as runs of like pieces, the largest first.
  holdings(t, servers, marks) {
    this.seek(t);
    const held = new Map(servers.map((server) => [server, new Map()]));
    const add = (runs, size, colors, mark, count) => {
      const key = `${size} ${colors} ${mark}`;
      if (!runs.has(key)) runs.set(key, { size, colors, mark, count: 0 });
      runs.get(key).count += count;
    };
    for (const [server, runs] of held) {
      if (this.unnamed[server]) add(runs, 1, [[server, 1]], undefined, this.unnamed[server]);
    }
    for (let id = 0; id < this.size.length; id++) {
      const runs = this.into[id] < 0 && held.get(this.server[id]);
      if (!runs) continue;
      const size = this.size[id];
      add(runs, size, size > 1 ? this.colors(id) : [[this.color[id], 1]], marks.get(id), 1);
    }
    const before = (a, b) => b.size - a.size || a.colors[0][0] - b.colors[0][0] || !a.mark - !b.mark;
    return servers.map((server) => [...held.get(server).values()].sort(before));
  }
}
