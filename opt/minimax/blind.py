"""The game without colors, where only sizes count. It supplies replies, and a bound on cost."""

from collections import Counter
from collections.abc import Iterator
from functools import cache

from ..budget import Budget
from ..packing.fit import pack

Layout = tuple[tuple[int, ...], ...]
"""For each server, the sizes of its pieces in rising order."""
Spot = tuple[int, int]
"""A server and a size."""
Shift = tuple[int, int, int]
"""Source, size and target."""
Reply = tuple[int, int, tuple[Shift, ...]]
"""Its cost, the server where the two pieces meet, and the moves of other pieces."""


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
        """The legal replies that contain no smaller legal reply, cheapest first.

        Others need no look: an algorithm can put off a move until it is needed, at no loss.
        """
        if a[0] == b[0]:
            return [(0, a[0], ())]
        rest = [Counter(sizes) for sizes in layout]
        rest[a[0]][a[1]] -= 1
        rest[b[0]][b[1]] -= 1
        found: list[Reply] = []
        for server in range(self.servers):
            loads = [sum(sizes.elements()) for sizes in rest]
            loads[server] += a[1] + b[1]
            coming = a[1] * (server != a[0]) + b[1] * (server != b[0])
            options = list(self._unload(rest, loads))
            self.budget.spend(len(options))
            for shifts in options:
                found.append((coming + sum(size for _, size, _ in shifts), server, shifts))
        return sorted(found)

    def _unload(self, rest: list[Counter[int]], loads: list[int]) -> Iterator[tuple[Shift, ...]]:
        """Breadth first. Some piece must leave the first overloaded server, so try each."""
        done: list[Counter[Shift]] = []
        level: dict[tuple[Shift, ...], list[int]] = {(): loads}
        while level:
            following = {}
            for shifts, held in level.items():
                made = Counter(shifts)
                if any(smaller <= made for smaller in done):
                    continue
                source = next((s for s, load in enumerate(held) if load > self.capacity), None)
                if source is None:
                    done.append(made)
                    yield shifts
                    continue
                self.budget.spend(1)
                for size, count in rest[source].items():
                    gone = sum(shift[:2] == (source, size) for shift in shifts)
                    for target in range(self.servers if gone < count else 0):
                        back = (target, size, source) in made  # the two would cancel out
                        if target != source and not back:
                            after = held.copy()
                            after[source] -= size
                            after[target] += size
                            following[tuple(sorted((*shifts, (source, size, target))))] = after
            level = following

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
