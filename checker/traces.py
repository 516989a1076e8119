"""The recount of a trace: each step, its cost, and the bounds on OPT."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from .bounds import Guard, cost_after_renaming, own_bounds
from .proofs import proven_by
from .records import Final, Rejected, Verification, count_of, pair_of, require, sizes_of


class Recount:
    key = "edge"

    def __init__(self, header: dict[str, Any]) -> None:
        self.servers, self.k, self.capacity = sizes_of(header).values()
        self.n = self.servers * self.k
        self.parent = list(range(self.n))
        self.size = [1] * self.n
        self.server = [v // self.k for v in range(self.n)]
        self.load = [self.k] * self.servers
        self.totals = {"cost": 0, "merges": 0, "peak_load": self.k}

    def root(self, v: int) -> int:
        while self.parent[v] != v:
            v = self.parent[v]
        return v

    def targets(self, moves: Any) -> Iterator[tuple[int, int]]:
        require(isinstance(moves, list), "a list of [vertex, server] pairs is missing")
        seen = set()
        for move in moves:
            v, server = pair_of(move, self.n, self.servers)
            root = self.root(v)
            require(root not in seen, f"the piece of vertex {v} is listed twice")
            seen.add(root)
            yield root, server

    def step(self, record: dict[str, Any]) -> None:
        u, v = pair_of(record["edge"], self.n, self.n)
        a, b = sorted((self.root(u), self.root(v)), key=self.size.__getitem__)
        require(a != b, f"vertices {u} and {v} are already in one piece")
        require(self.size[a] + self.size[b] <= self.k, "the merged piece is larger than k")
        moves = list(self.targets(record.get("moves")))
        for root, server in moves:
            if server != self.server[root]:
                self.totals["cost"] += self.size[root]
                self.load[self.server[root]] -= self.size[root]
                self.load[server] += self.size[root]
                self.server[root] = server
        require(self.server[a] == self.server[b], f"vertices {u} and {v} end on different servers")
        for _, server in moves:
            load = self.load[server]
            require(load <= self.capacity, f"server {server} holds {load} > {self.capacity}")
            self.totals["peak_load"] = max(self.totals["peak_load"], load)
        self.parent[a] = b
        self.size[b] += self.size[a]
        self.totals["merges"] += 1

    def finish(self, record: dict[str, Any], guard: Guard) -> Verification:
        for key, counted in self.totals.items():
            if key in record or key == "cost":
                stated = count_of(record, key)
                require(stated == counted, f"{key} is stated as {stated}, but is {counted}")
        opt: Any = record.get("opt")
        require(isinstance(opt, dict), '"opt" is missing')
        lower = count_of(opt, "lower")
        upper = held = None
        if opt.get("upper") is not None or opt.get("placement") is not None:
            upper = count_of(opt, "upper")
            held = self.check_packing(opt.get("placement"), upper)
            require(lower <= upper, f"OPT's lower bound {lower} is above its upper bound {upper}")

        pieces: dict[int, Counter[int]] = {}
        singles = [0] * self.servers
        for v in range(self.n):
            root = self.root(v)
            if self.size[root] == 1:
                singles[v // self.k] += 1
            else:
                if root not in pieces:
                    pieces[root] = Counter()
                pieces[root][v // self.k] += 1
        final = Final(self.k, pieces, singles, self.root)
        (proven, method), achieved = proven_by(opt.get("proof"), lower, final), self.n
        if proven < (self.n + 1 if upper is None else lower):  # without a packing, ask for one
            proven, achieved, method = own_bounds(final, (proven, method), upper, guard)
        require(proven <= self.n, "the final pieces do not pack, so the promise was broken")
        if held and proven < lower:
            achieved = min(achieved, cost_after_renaming(held, self.servers))
        require(lower <= achieved, f"OPT's lower bound is {lower}, but {achieved} moves suffice")
        merges, cost = self.totals["merges"], self.totals["cost"]
        return Verification(True, None, merges, cost, lower, upper, proven, method)

    def check_packing(self, placement: Any, upper: int) -> Counter[tuple[int, int]]:
        target = dict(self.targets(placement))
        load = [0] * self.servers
        held: Counter[tuple[int, int]] = Counter()
        for v in range(self.n):
            root, home = self.root(v), v // self.k
            if root not in target and self.size[root] > 1:
                raise Rejected(f"OPT's packing leaves out the piece of vertex {v}")
            server = target.get(root, home)
            load[server] += 1
            held[server, home] += 1
        moved = sum(count for (server, home), count in held.items() if server != home)
        for server, count in enumerate(load):
            require(count == self.k, f"OPT's packing puts {count} vertices on server {server}")
        require(moved == upper, f"OPT's packing costs {moved}, not {upper}")
        return held
