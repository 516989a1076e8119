"""The recount of a trace of the general model: each step, its cost, and OPT's schedule."""

from array import array
from collections import defaultdict
from itertools import combinations
from math import comb
from typing import Any

from ..records import Verification, count_of, pair_of, require, sizes_of

# The checker finds OPT for itself if placements² · requests is at most this: a few seconds.
_MOST_WORK = 2 * 10**9
_MOST_PLACEMENTS = 3000
_LARGEST_ALPHA = 10**6


class _Account:
    """One player's placement, and what it has paid."""

    def __init__(self, servers: int, k: int, capacity: int, pays_first: bool) -> None:
        self.where = array("i", (v // k for v in range(servers * k)))
        self.load, self.capacity, self.pays_first = array("i", [k]) * servers, capacity, pays_first
        self.remote, self.moved, self.peak_load = 0, 0, k

    def step(self, u: int, v: int, moves: list[Any], who: str) -> None:
        where = self.where
        before = where[u] != where[v]
        if moves:
            targets = dict(pair_of(move, len(where), len(self.load)) for move in moves)
            require(len(targets) == len(moves), f"{who} lists a vertex twice")
            for vertex, server in targets.items():
                self.moved += where[vertex] != server
                self.load[where[vertex]] -= 1
                self.load[server] += 1
                where[vertex] = server
            for server in targets.values():
                load = self.load[server]
                require(load <= self.capacity, f"{who} puts {load} vertices on server {server}")
                self.peak_load = max(self.peak_load, load)
        self.remote += before if self.pays_first else where[u] != where[v]


class GeneralRecount:
    key = "request"

    def __init__(self, header: dict[str, Any]) -> None:
        self.servers, self.k, capacity = sizes_of(header).values()
        self.alpha, self.order = count_of(header, "alpha"), header.get("order", "pay-first")
        require(1 <= self.alpha <= _LARGEST_ALPHA, f'"alpha" must be from 1 to {_LARGEST_ALPHA:,}')
        require(self.order in ("pay-first", "move-first"), '"order" is pay-first or move-first')
        self.algorithm = _Account(self.servers, self.k, capacity, self.order == "pay-first")
        self.firsts, self.seconds = array("i"), array("i")

    def step(self, record: dict[str, Any]) -> None:
        n, moves = self.servers * self.k, record.get("moves", [])
        u, v = pair_of(record["request"], n, n)
        require(isinstance(moves, list), '"moves" must be a list of [vertex, server] pairs')
        self.algorithm.step(u, v, moves, "this step")
        self.firsts.append(u)
        self.seconds.append(v)

    def finish(self, record: dict[str, Any], guard: object) -> Verification:
        remote, moved, requests = self.algorithm.remote, self.algorithm.moved, len(self.firsts)
        counts = {"requests": requests, "remote": remote, "moved": moved}
        cost = remote + self.alpha * moved
        for key, found in {"cost": cost, "peak_load": self.algorithm.peak_load, **counts}.items():
            if key in record or key == "cost":
                stated = count_of(record, key)
                require(stated == found, f"{key} is stated as {stated}, but is {found}")
        opt: Any = record.get("opt")
        require(isinstance(opt, dict), '"opt" is missing')
        lower, upper = count_of(opt, "lower"), count_of(opt, "upper")
        paid = self._schedule_cost(opt.get("schedule"))
        require(paid == upper, f"OPT's schedule costs {paid}, not {upper}")
        exact = self._optimum()
        achieved = min(upper, cost if self.algorithm.peak_load == self.k else upper)
        achieved = achieved if exact is None else exact
        require(lower <= achieved, f"OPT's lower bound is {lower}, but {achieved} suffices")
        proven = (0, "the trivial bound") if exact is None else (exact, "trying every schedule")
        model: dict[str, Any] = {"alpha": self.alpha, "order": self.order, **counts}
        return Verification(True, None, None, cost, lower, upper, *proven, **model)

    def _schedule_cost(self, schedule: Any) -> int:
        require(isinstance(schedule, list), "OPT's schedule is missing")
        moves: dict[int, list[Any]] = defaultdict(list)
        for move in schedule:
            timed = isinstance(move, list) and len(move) == 3 and type(move[0]) is int
            require(timed, f"{str(move)[:60]} in OPT's schedule is not [step, vertex, server]")
            require(1 <= move[0] <= len(self.firsts), f"the game has no step {str(move[0])[:20]}")
            moves[move[0]].append(move[1:])
        opt = _Account(self.servers, self.k, self.k, self.algorithm.pays_first)
        for step, (u, v) in enumerate(zip(self.firsts, self.seconds, strict=True), 1):
            opt.step(u, v, moves.get(step, []), "OPT's schedule")
        return opt.remote + self.alpha * opt.moved

    def _optimum(self) -> int | None:
        """The cheapest way into each placement, request by request. None if that is too much."""
        servers, k, count = self.servers, self.k, 1
        if servers == 1:
            return 0
        for server in range(1, servers):
            if 2 * k > _MOST_PLACEMENTS or (count := count * comb(server * k + k, k)) > (
                _MOST_PLACEMENTS
            ):
                return None
        if count**2 * len(self.firsts) > _MOST_WORK:
            return None
        import numpy as np

        placements = [[0] * (servers * k)]
        for server in range(1, servers):
            placements = [
                [server if v in chosen else s for v, s in enumerate(old)]
                for old in placements
                for chosen in combinations([v for v, s in enumerate(old) if s == 0], k)
            ]
        where = np.array(placements, dtype=np.int8)
        distance = self.alpha * sum((column[:, None] != column).astype(int) for column in where.T)
        start = placements.index([v // k for v in range(servers * k)])
        best = np.full(count, 2**60)
        best[start] = 0
        for u, v in zip(self.firsts, self.seconds, strict=True):
            remote = where[:, u] != where[:, v]
            if self.algorithm.pays_first:
                best = (best + remote + distance).min(axis=1)
            else:
                best = (best + distance).min(axis=1) + remote
        return int(best.min())
