"""The augmented objective and the marking scheme (Sections 6.1 and 6.2)."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Set
from contextlib import suppress
from functools import cached_property
from random import Random

from ...support.budget import Budget, Undecided
from .instance import Assignment
from .minimizer import Minimizer
from .pager import Pager
from .ranking import Ranking
from .repair import refit, repair
from .volumes import SourceVector, dominates

_WORK = 100_000


class Marking:
    """The choice among the solutions with least h: by rank, then by marks, then by nearness."""

    def __init__(self, minimizer: Minimizer, rng: Random) -> None:
        self.ilp, self.program, self.rng = minimizer.ilp, minimizer.program, rng
        self.volumes = minimizer.ilp.volumes
        self.guess = 0  # of h_max
        self.pager: Pager | None = None
        self.unproven_ranks = self.unmarked_choices = 0
        # For each extraordinary server, a score up to which it surely stays the right choice.
        self._safe: dict[int, float] = {}
        self.by_score = Ranking(self.ilp.servers, self.volumes.changes, self._place)

    def _place(self, server: int) -> tuple[SourceVector, int]:
        assert self.pager is not None
        return self.volumes.source_vector(server), self.pager.score[server]

    def request(self, server: int, vertices: int) -> bool:
        """Note a monochromatic merge. True if an extraordinary server may have lost its mark."""
        if self.pager is None:
            return False
        self.pager.request(server, vertices)
        self.volumes.changes.servers.add(server)
        return server in self._safe and self.pager.score[server] >= self._safe[server]

    def choose(self, solution: Assignment) -> Assignment:
        self._safe.clear()
        if not solution.h:
            return solution
        if self.pager is None or solution.h > self.guess:  # the appendix: double, and restart
            self.guess = 1 << (solution.h - 1).bit_length()
            self.pager = Pager(len(self.ilp.servers), self.volumes.k, self.rng)
            self.volumes.changes.servers.update(self.ilp.servers)
        view = _Marks(self, self.pager)
        ideal = view.best(view.twins, solution.h)
        if ideal != solution.extraordinary:
            solution = repair(self.ilp, ideal) or self._marked(view, self._ranked(view, solution))
        self._watch(view, solution.extraordinary)
        return solution

    def remark(self) -> Assignment:
        """The ILP is as it was, but scores have changed."""
        assert self.pager is not None
        view = _Marks(self, self.pager)
        solution = self._marked(view, Assignment(self.ilp.schedule.extraordinary, {}))
        self._watch(view, solution.extraordinary)
        return solution

    def _ranked(self, view: _Marks, solution: Assignment) -> Assignment:
        """The h largest source vectors could not be fitted by a repair, so ask the solver."""
        top = max(view.rank)
        prices = [top - rank for rank in view.rank]

        def price(found: Assignment) -> int:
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

    def _best_single(self, view: _Marks, solution: Assignment) -> Assignment:
        """With h = 1, the packer can try each larger source vector in turn."""
        ilp, (present,) = self.ilp, solution.extraordinary
        larger = {view.vector(s): s for s in ilp.servers if view.rank[s] > view.rank[present]}
        for server in sorted(larger.values(), key=lambda s: -view.rank[s]):
            chosen = frozenset([server])
            reservations = refit(ilp, chosen, ilp.servers, Budget(_WORK))
            if reservations is not None:
                return repair(ilp, chosen) or Assignment(chosen, reservations)
        return solution

    def _marked(self, view: _Marks, solution: Assignment) -> Assignment:
        """Hand each extraordinary configuration to a marked server with the same source vector."""
        chosen: dict[SourceVector, set[int]] = defaultdict(set)
        for server in sorted(solution.extraordinary):
            chosen[view.vector(server)].add(server)
        swaps: list[tuple[int, int]] = []
        for vector, servers in chosen.items():
            wanted = view.best([vector], len(servers))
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
        return Assignment(extraordinary, reservations)

    def _watch(self, view: _Marks, extraordinary: Set[int]) -> None:
        """Other servers' scores only rise and S_m only shrinks, so these limits stay safe."""
        by_vector: dict[SourceVector, list[int]] = defaultdict(list)
        for server in extraordinary:
            by_vector[view.vector(server)].append(server)
        unmarked = False
        for vector, servers in by_vector.items():
            marked, last_marked, first_unmarked = view.marks(vector)
            rivals = (score for score, s in view.twins[vector] if s not in extraordinary)
            # Losing the mark is counted, even where no rival could take over.
            lowest_until = max(last_marked, next(rivals, math.inf))
            for server in servers:
                self._safe[server] = first_unmarked if server in marked else lowest_until
            unmarked |= not marked.issuperset(servers)
        self.unmarked_choices += unmarked


class _Marks:
    """The marks at one moment, worked out only for the source vectors that are asked about."""

    def __init__(self, marking: Marking, pager: Pager) -> None:
        self.pager, self.guess, self.volumes = pager, marking.guess, marking.volumes
        self.servers, self.current = marking.ilp.servers, marking.ilp.schedule.extraordinary
        self.twins = marking.by_score.groups()  # source vector → (score, server), lowest first
        self._places = marking.by_score.places
        self._ranks = {vector: self.volumes.rank(g[0][1]) for vector, g in self.twins.items()}
        self._marks: dict[SourceVector, tuple[set[int], float, float]] = {}

    @cached_property
    def rank(self) -> list[int]:
        return [self.volumes.rank(server) for server in self.servers]

    def vector(self, server: int) -> SourceVector:
        return self._places[server][0]

    def marks(self, vector: SourceVector) -> tuple[set[int], float, float]:
        """The marked servers of S_m, the highest of their scores, and the lowest of the others'."""
        if vector not in self._marks:
            rank, guess, score = self._ranks[vector], self.guess, self.pager.score
            above = (v for v, r in self._ranks.items() if r >= rank and dominates(v, vector))
            pages = [server for v in above for _, server in self.twins[v][: guess + 1]]
            lowest = self.pager.outside(pages, guess + 1)
            marked = lowest[:guess]
            following = score[lowest[guess]] if len(lowest) > guess else math.inf
            self._marks[vector] = set(marked), score[marked[-1]], following
        return self._marks[vector]

    def best(self, vectors: Iterable[SourceVector], count: int) -> frozenset[int]:
        """Where too few are marked, which Lemma 19 wrongly rules out, the lowest scores."""
        order: list[tuple[int, bool, bool, int, int]] = []
        for vector in sorted(vectors, key=self._ranks.__getitem__, reverse=True):
            rank = self._ranks[vector]
            if len(order) >= count and -rank > order[-1][0]:
                break
            marked = self.marks(vector)[0]
            order += [
                (-rank, s not in marked, s not in marked or s not in self.current, score, s)
                for score, s in self.twins[vector][: max(count, self.guess)]
            ]
        return frozenset(entry[-1] for entry in sorted(order)[:count])
