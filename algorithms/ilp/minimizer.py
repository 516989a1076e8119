"""Keep an optimal ILP solution near the last one: the heart of the Generic Variant.

A solver at every step would be slow, and might return a solution far from the present one.
"""

from collections.abc import Iterator, Set
from contextlib import suppress
from itertools import islice

from ...game.errors import DoesNotPack
from ...support.budget import Budget, Undecided
from .instance import Assignment, Instance
from .program import IntegerProgram
from .repair import refit, repair

_TRIES = 4
_WORK = 1_000_000


class Minimizer:
    """The search for the least h. The solver runs only if no repair meets a lower bound."""

    def __init__(self, ilp: Instance) -> None:
        self.ilp = ilp
        self.program = IntegerProgram(ilp)
        self.floor = 0  # a proven lower bound on h

    def minimize(self, changed: int, monochromatic: bool) -> Assignment:
        """Since the last solution, only the server `changed` can have become too full."""
        ilp = self.ilp
        current = ilp.schedule.extraordinary
        if not monochromatic:  # otherwise h cannot have fallen (Lemmas 40 and 41)
            self.floor = 0
        best = Assignment(current, {}) if ilp.spare(changed) >= 0 else repair(ilp, current)
        if best is not None and best.h <= self.floor:
            return best

        if ilp.ordinary_rooms()[0][0] >= ilp.volumes.k:
            return self._by_the_promise(frozenset())  # Theorem 16
        self.floor = max(self.floor, ilp.lower_bound(len(current) + (best is None)))
        best = self._shrink(best or self._grow(current, changed))
        if best.h and not self.floor:  # whether h = 0 is plain bin packing, where HiGHS is weak
            with suppress(Undecided):
                reservations = refit(ilp, frozenset(), ilp.servers, Budget(_WORK))
                if reservations is not None:
                    return Assignment(frozenset(), reservations)
                self.floor = 1
        return self._solve(best) if best.h > self.floor else best

    def _candidates(self, besides: Set[int], first: int) -> Iterator[int]:
        """`first`, then by falling rank one server for each source vector: twins do as well."""
        volumes, seen = self.ilp.volumes, set()
        groups = self.ilp.by_vector.groups().values()
        heads = sorted(s for g in groups for s in islice((s for _, s in g if s not in besides), 1))
        for server in [first, *sorted(heads, key=volumes.rank, reverse=True)]:
            if server not in besides and (vector := volumes.source_vector(server)) not in seen:
                seen.add(vector)
                yield server

    def _grow(self, current: Set[int], changed: int) -> Assignment:
        """Exchange one extraordinary server for another, or else add some."""
        candidates = list(islice(self._candidates(current, changed), _TRIES))
        options = [current | {new} for new in candidates]
        if self.floor <= len(current):
            olds = sorted(current, key=self.ilp.volumes.rank)[:_TRIES]
            options = [current - {old} | {new} for old in olds for new in candidates] + options
        for option in options:
            if found := repair(self.ilp, option):
                return found
        others = sorted(set(self.ilp.servers) - current, key=self.ilp.volumes.rank, reverse=True)
        count = 1
        while count < len(others):
            count *= 2
            if found := repair(self.ilp, current | set(others[:count])):
                return found
        return self._by_the_promise(frozenset(self.ilp.servers))

    def _shrink(self, best: Assignment) -> Assignment:
        if best.h > self.floor:
            for server in sorted(best.extraordinary, key=self.ilp.volumes.rank):
                best = repair(self.ilp, best.extraordinary - {server}) or best
                if best.h <= self.floor:
                    break
        return best

    def _solve(self, best: Assignment) -> Assignment:
        ilp = self.ilp
        found, bound = self.program.solve([1] * len(ilp.servers), self.floor, best.h - 1)
        self.floor = int(max(self.floor, min(bound, (found or best).h)))
        if found is None:
            return best
        # Lemma 5 says that a nearby optimum exists, but a solver does not return it unasked.
        current = ilp.schedule.extraordinary
        prices = [0 if server in current else ilp.volumes.norm[server] for server in ilp.servers]
        stays = repair(ilp, found.extraordinary) if found.extraordinary <= current else None
        return stays or self.program.solve(prices, found.h, found.h, near=True)[0] or found

    def _by_the_promise(self, extraordinary: Set[int]) -> Assignment:
        """For rooms of at least k each. The promise says that the search, unbounded, succeeds."""
        reservations = refit(self.ilp, extraordinary, self.ilp.servers, Budget())
        if reservations is None:
            raise DoesNotPack("the large pieces do not fit the servers")
        return Assignment(extraordinary, reservations)
