"""The game without colors, where only sizes count. It supplies replies, and a bound on cost."""

from collections import Counter
from functools import cache

from ...support.budget import Budget
from ..packing.fit import pack
from .replies import Reply, Spot, minimal_replies

Layout = tuple[tuple[int, ...], ...]
"""For each server, the sizes of its pieces in rising order."""


class Blind:
    def __init__(self, servers: int, k: int, capacity: int, budget: Budget) -> None:
        self.servers, self.k, self.capacity, self.budget = servers, k, capacity, budget
        self.merges = cache(self._merges)
        self.replies = cache(self._replies)
        self._packs = cache(self._sizes_pack)
        self._worst: dict[Layout, int] = {}

    def _sizes_pack(self, sizes: tuple[int, ...]) -> bool:
        return pack(Counter(sizes), self.servers, self.k, Budget()) is not None

    def _merges(self, layout: Layout) -> list[tuple[Spot, Spot]]:
        """Those that keep the promise. The dearest come first, as likeliest to win."""
        spots = sorted({(server, size) for server, sizes in enumerate(layout) for size in sizes})
        everything = [size for sizes in layout for size in sizes]
        found = []
        for index, a in enumerate(spots):
            for b in spots[index + (layout[a[0]].count(a[1]) < 2) :]:
                sizes = [*everything, a[1] + b[1]]
                sizes.remove(a[1])
                sizes.remove(b[1])
                if a[1] + b[1] <= self.k and self._packs(tuple(sorted(sizes))):
                    found.append((a, b))
        return sorted(found, key=lambda m: -min(m[0][1], m[1][1]) * (m[0][0] != m[1][0]))

    def _replies(self, layout: Layout, a: Spot, b: Spot) -> list[Reply]:
        others = Counter((server, size) for server, sizes in enumerate(layout) for size in sizes)
        others.subtract([a, b])
        return sorted(minimal_replies(+others, a, b, self.servers, self.capacity, self.budget))

    def worst_cost(self, layout: Layout) -> int:
        """The least that an algorithm can promise to pay at most from here on."""
        layout = tuple(sorted(layout))
        if (worst := self._worst.get(layout)) is None:
            self.budget.spend(1)
            worst = 0
            for a, b in self.merges(layout):
                least = None
                for reply in self.replies(layout, a, b):
                    if least is not None and (reply[0] >= least or least <= worst):
                        break
                    total = reply[0] + self.worst_cost(after(layout, a, b, reply))
                    least = total if least is None else min(least, total)
                worst = max(worst, least or 0)
            self._worst[layout] = worst
        return worst


def after(layout: Layout, a: Spot, b: Spot, reply: Reply) -> Layout:
    held = [list(sizes) for sizes in layout]
    held[a[0]].remove(a[1])
    held[b[0]].remove(b[1])
    for source, size, target in reply[2]:
        held[source].remove(size)
        held[target].append(size)
    held[reply[1]].append(a[1] + b[1])
    return tuple(tuple(sorted(sizes)) for sizes in held)
