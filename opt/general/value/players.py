"""The solved game as its two best players follow it, in the vertices' own names."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations

import numpy as np

from ....game.general.rules import GeneralRules
from ....game.players import Edge
from ....support.budget import Budget
from .placements import AllPlacements, Integers
from .search import RatioSearch


class Follower:
    """One side's potential, and the work function of the requests that were split when they came.

    Ties go to the lowest pair or placement in the vertices' own names, so play does not depend on
    how the search named them.
    """

    def __init__(self, rules: GeneralRules, of_algorithm: bool) -> None:
        found = _solved(rules)
        potential = found.algorithm if of_algorithm else found.adversary
        assert potential is not None
        assert found.lower == found.upper
        self._potential, self._work, self.value = potential, potential.work, found.lower
        self._space = space = self._work.space
        self._numbers = {pair: r for r, pair in enumerate(space.pairs)}
        self._row, self._names = 0, space.renamings[self._work.first_renaming]
        self._renamed = space.renamed[self._work.first_renaming]

    def request(self, servers: Sequence[int]) -> Edge:
        """The best request against an algorithm that has the vertices on these servers."""
        a = self._space.index(servers)
        split = (pair for pair in self._space.pairs if servers[pair[0]] != servers[pair[1]])
        pair = max(split, key=lambda pair: self._outlook(a, *pair)[1].min())
        self._advance(*pair)
        return pair

    def reply(self, servers: Sequence[int], u: int, v: int) -> Sequence[int]:
        """The best server for each vertex, after a request that `servers` splits."""
        costs, gains = self._outlook(self._space.index(servers), u, v)
        self._advance(u, v)
        best = np.lexsort((costs, gains))[0]
        return self._space.nearest(int(best), servers)

    def _number(self, u: int, v: int) -> int:
        first, second = sorted((self._names[u], self._names[v]))
        return self._numbers[first, second]

    def _outlook(self, a: int, u: int, v: int) -> tuple[Integers, Integers]:
        costs, gains = self._potential.outlook(self._row, self._renamed[a], self._number(u, v))
        return costs[self._renamed], gains[self._renamed]

    def _advance(self, u: int, v: int) -> None:
        step = self._number(u, v), self._row
        self._row, g = self._work.after[step], self._work.renaming[step]
        self._names = tuple(self._space.renamings[g][name] for name in self._names)
        self._renamed = self._space.renamed[g, self._renamed]


@lru_cache(maxsize=16)
def _solved(rules: GeneralRules) -> RatioSearch:
    return RatioSearch(AllPlacements(rules, list(combinations(range(rules.vertices), 2))), Budget())
