"""The augmented objective and the marking scheme (Sections 6.1 and 6.2)."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Set
from contextlib import suppress
from functools import cache
from random import Random

from ...opt.budget import Budget, Undecided
from .instance import Solution
from .minimizer import Minimizer
from .pager import Pager
from .repair import refit, repair
from .volumes import SourceVector, dominates

_WORK = 100_000


class Marking:
    """Chooses among the solutions with least h: by rank, then by marks, then by nearness."""

    def __init__(self, minimizer: Minimizer, rng: Random) -> None:
        self.ilp, self.program, self.rng = minimizer.ilp, minimizer.program, rng
        self.volumes = minimizer.ilp.volumes
        self.guess = 0  # of h_max
        self.pager: Pager | None = None
        self.unproven_ranks = self.unmarked_choices = 0
        # For each extraordinary server, a score up to which it surely stays the right choice.
        self._safe: dict[int, float] = {}

    def request(self, server: int, vertices: int) -> bool:
        """Note a monochromatic merge. True if an extraordinary server may have lost its mark."""
        if self.pager is None:
            return False
        self.pager.request(server, vertices)
        return server in self._safe and self.pager.score[server] >= self._safe[server]

    def choose(self, solution: Solution) -> Solution:
        self._safe.clear()
        if not solution.h:
            return solution
        if self.pager is None or solution.h > self.guess:  # the appendix: double, and restart
            self.guess = 1 << (solution.h - 1).bit_length()
            self.pager = Pager(len(self.ilp.servers), self.volumes.k, self.rng)
        view = _Marks(self, self.pager)
        ideal = view.best(list(self.ilp.servers), solution.h)
        if ideal != solution.extraordinary:
            solution = repair(self.ilp, ideal) or self._marked(view, self._ranked(view, solution))
        self._watch(view, solution.extraordinary)
        return solution

    def remark(self) -> Solution:
        """The ILP is as it was, but scores have changed."""
        assert self.pager is not None
        view = _Marks(self, self.pager)
        solution = self._marked(view, Solution(self.ilp.schedule.extraordinary, {}))
        self._watch(view, solution.extraordinary)
        return solution

    def _ranked(self, view: _Marks, solution: Solution) -> Solution:
        """The h largest source vectors could not be fitted by a repair, so ask the solver."""
        top = max(view.rank)
        prices = [top - rank for rank in view.rank]

        def price(found: Solution) -> int:
            return sum(prices[server] for server in found.extraordinary)

        if price(solution) == sum(sorted(prices)[: solution.h]):
            return solution
        if solution.h == 1:
            with suppress(Undecided):
                return self._best_single(view, solution)
        found, bound = self.program.solve(prices, solution.h, solution.h)
        if found is not None and price(found) < price(solution):
            near = [0 if s in found.extraordinary else 10**6 for s in self.ilp.servers]
            nearer = repair(self.ilp, found.extraordinary)
            nearer = nearer or self.program.solve(near, found.h, found.h, near=True)[0]
            solution = nearer if nearer and price(nearer) <= price(found) else found
        self.unproven_ranks += not bound >= price(solution)
        return solution

    def _best_single(self, view: _Marks, solution: Solution) -> Solution:
        """With h = 1, the packer can try each larger source vector in turn."""
        ilp, (present,) = self.ilp, solution.extraordinary
        larger = {view.vector(s): s for s in ilp.servers if view.rank[s] > view.rank[present]}
        for server in sorted(larger.values(), key=lambda s: -view.rank[s]):
            chosen = frozenset([server])
            reservations = refit(ilp, chosen, ilp.servers, Budget(_WORK))
            if reservations is not None:
                return repair(ilp, chosen) or Solution(chosen, reservations)
        return solution

    def _marked(self, view: _Marks, solution: Solution) -> Solution:
        """Hand each extraordinary configuration to a marked server with the same source vector."""
        chosen: dict[SourceVector, set[int]] = defaultdict(set)
        for server in sorted(solution.extraordinary):
            chosen[view.vector(server)].add(server)
        swaps: list[tuple[int, int]] = []
        for servers in chosen.values():
            wanted = view.best(view.twins(min(servers)), len(servers))
            swaps += zip(sorted(servers - wanted), sorted(wanted - servers), strict=True)
        if not swaps:
            return solution
        olds, news = map(set, zip(*swaps, strict=True))
        extraordinary = solution.extraordinary - olds | news
        if found := repair(self.ilp, extraordinary):
            return found
        reservations: dict[int, Counter[int]] = {
            server: self.ilp.held(server, solution.extraordinary) for server in self.ilp.servers
        }
        reservations.update(solution.reservations)
        for old, new in swaps:
            reservations[old], reservations[new] = reservations[new], reservations[old]
        return Solution(extraordinary, reservations)

    def _watch(self, view: _Marks, extraordinary: Set[int]) -> None:
        """Other servers' scores only rise and S_m only shrinks, so these limits stay safe."""
        score = view.pager.score
        self.unmarked_choices += any(not view.is_marked(server) for server in extraordinary)
        for server in extraordinary:
            rivals = [score[s] for s in view.twins(server) if s not in extraordinary]
            others = sorted(score[s] for s in view.above(server) if s != server)
            marked_until = others[self.guess - 1] if len(others) >= self.guess else math.inf
            # Losing the mark is counted, even where no rival could take over.
            lowest_until = max(marked_until, min(rivals, default=math.inf))
            self._safe[server] = marked_until if view.is_marked(server) else lowest_until


class _Marks:
    """The marks at one moment, worked out only for the servers that are asked about."""

    def __init__(self, marking: Marking, pager: Pager) -> None:
        self.pager, self.guess = pager, marking.guess
        self.servers, self.current = marking.ilp.servers, marking.ilp.schedule.extraordinary
        self.rank = [marking.volumes.rank(server) for server in self.servers]
        self.vector = cache(marking.volumes.source_vector)
        self._above: dict[SourceVector, list[int]] = {}
        self._marked: dict[SourceVector, set[int]] = {}

    def twins(self, server: int) -> list[int]:
        rank, vector = self.rank[server], self.vector(server)
        return [s for s in self.servers if self.rank[s] == rank and self.vector(s) == vector]

    def above(self, server: int) -> list[int]:
        """S_m for this server's source vector m."""
        rank, vector = self.rank[server], self.vector(server)
        if vector not in self._above:
            is_above = cache(lambda other: dominates(other, vector))
            self._above[vector] = [
                s for s in self.servers if self.rank[s] >= rank and is_above(self.vector(s))
            ]
        return self._above[vector]

    def is_marked(self, server: int) -> bool:
        vector = self.vector(server)
        if vector not in self._marked:
            self._marked[vector] = set(self.pager.outside(self.above(server), self.guess))
        return server in self._marked[vector]

    def best(self, servers: list[int], count: int) -> frozenset[int]:
        """Where too few are marked, which Lemma 19 wrongly rules out, the lowest scores."""
        least = sorted((self.rank[server] for server in servers), reverse=True)[count - 1]

        def order(server: int) -> tuple[int, bool, bool, int]:
            marked = self.is_marked(server)
            stays = marked and server in self.current
            return -self.rank[server], not marked, not stays, self.pager.score[server]

        return frozenset(sorted((s for s in servers if self.rank[s] >= least), key=order)[:count])
