"""Every game there is, as far as an algorithm can tell games apart.

It is shown two pieces and never the edge, so one edge stands for all between them. On equal sizes
it can see which came first. Vertex numbers are kept, since it may treat them unevenly.
"""

from collections.abc import Iterator
from functools import cache
from itertools import permutations

from ...game.players import Edge
from ...game.rules import Rules
from ...opt.packing.fit import packs


class Enumeration:
    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self._packs = cache(self._sizes_pack)
        self._count = cache(self._count_from)

    def _sizes_pack(self, sizes: tuple[int, ...]) -> bool:
        counts = {size: sizes.count(size) for size in set(sizes)}
        return bool(packs(counts, self.rules.servers, self.rules.k, float("inf")))

    def _options(self, sizes: dict[int, int]) -> Iterator[tuple[Edge, dict[int, int]]]:
        for u, v in permutations(sizes, 2):
            if sizes[u] <= sizes[v] and sizes[u] + sizes[v] <= self.rules.k:
                after = {**sizes, v: sizes[u] + sizes[v]}
                del after[u]
                if self._packs(tuple(sorted(after.values()))):
                    yield (u, v), after

    def _count_from(self, sizes: tuple[int, ...]) -> int:
        following = (after for _, after in self._options(dict(enumerate(sizes))))
        return sum(self._count(tuple(sorted(after.values()))) for after in following) or 1

    def count(self) -> int | None:
        """The number of finished games, or None if it is astronomical."""
        if self.rules.k == 1:
            return 1
        return self._count((1,) * self.rules.vertices) if self.rules.vertices <= 12 else None

    def games(self) -> Iterator[tuple[Edge, ...]]:
        """Every finished game. Every other game is the beginning of one of these."""

        def extend(edges: tuple[Edge, ...], sizes: dict[int, int]) -> Iterator[tuple[Edge, ...]]:
            if len(sizes) == self.rules.servers:
                yield edges
                return
            for edge, after in self._options(sizes):
                yield from extend((*edges, edge), after)

        return extend((), dict.fromkeys(range(self.rules.vertices), 1))
