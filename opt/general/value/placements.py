"""The placements of a tiny game. The servers' names change no cost, so they are left out."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, permutations

import numpy as np
from numpy.typing import NDArray

from ....game.general.rules import GeneralRules
from ....game.players import Edge
from .sizes import Partition, partitions

Integers = NDArray[np.integer]
_MOST_RENAMINGS = 720  # all those of six vertices; with fewer, a search is only longer


class AllPlacements:
    """The algorithm's placements, of which the first `balanced` are also OPT's.

    `price[a, b]` is the cost of moving from one to another, and `splits[r, a]` is 1 if `a` has the
    ends of pair `r` apart. Each of `renamings` maps the pairs onto themselves, and turns placement
    `a` into `renamed[g, a]`.
    """

    def __init__(self, rules: GeneralRules, pairs: Sequence[Edge]) -> None:
        self.rules, self.pairs, self.all = rules, pairs, partitions(rules)
        self._index = {partition: a for a, partition in enumerate(self.all)}
        self.balanced = sum(max(map(p.count, p)) == rules.k for p in self.all)
        where = np.array(self.all)
        names = np.array(list(permutations(range(rules.servers))))
        moved = [(name[where][:, None] != where).sum(2) for name in names]
        self.price: Integers = rules.alpha * np.min(moved, 0)
        self.splits: Integers = np.array([where[:, u] != where[:, v] for u, v in pairs], np.int8)
        self.renamings = list(islice(_renamings(set(pairs), rules.vertices), _MOST_RENAMINGS))
        self.renamed: Integers = np.array(
            [[self.index(p) for p in where[:, np.argsort(g)].tolist()] for g in self.renamings]
        )

    def index(self, servers: Iterable[int]) -> int:
        """The number of the placement that has the vertices on these servers."""
        names: dict[int, int] = {}
        return self._index[tuple(names.setdefault(server, len(names)) for server in servers)]

    def nearest(self, a: int, servers: Sequence[int]) -> Partition:
        """Placement `a`, with its servers so named that the fewest vertices leave `servers`."""
        namings = permutations(range(self.rules.servers))
        named = (tuple(names[server] for server in self.all[a]) for names in namings)
        return min(named, key=lambda new: sum(x != y for x, y in zip(new, servers, strict=True)))


def _renamings(pairs: set[Edge], n: int, start: tuple[int, ...] = ()) -> Iterator[tuple[int, ...]]:
    """The graph's automorphisms that begin with `start`, the identity first."""
    if (v := len(start)) == n:
        yield start
    for new in range(n):
        if new not in start and all(
            ((u, v) in pairs) == ((min(old, new), max(old, new)) in pairs)
            for u, old in enumerate(start)
        ):
            yield from _renamings(pairs, n, (*start, new))
