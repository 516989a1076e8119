"""Subset sums over pieces grouped by size. A set of sums is an integer with those bits set."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from ...support.budget import Budget

Sizes = Mapping[int, int]
"""Size → number of pieces."""


def volume(sizes: Sizes) -> int:
    return sum(size * count for size, count in sizes.items())


def chunks(count: int) -> Iterator[int]:
    """1, 2, 4, … and a rest: every number up to `count` is a sum of some of them."""
    chunk = 1
    while count > 0:
        yield min(chunk, count)
        count -= chunk
        chunk *= 2


class SubsetSums:
    """The sums up to `limit` of pieces given as (size, count), largest size first."""

    def __init__(self, items: Iterable[tuple[int, int]], limit: int) -> None:
        self.items = [(size, count) for size, count in items if count and size <= limit]
        mask = (2 << limit) - 1
        self.reach = [sums := 1]  # reach[i]: the sums of the first i sizes
        for size, count in self.items:
            for chunk in chunks(min(count, limit // size)):
                sums = (sums | sums << size * chunk) & mask
            self.reach.append(sums)
        self.sums = sums

    def least_from(self, least: int) -> int | None:
        above = self.sums >> least
        return least + (above & -above).bit_length() - 1 if above else None

    def subsets(
        self, total: int, sizes: int | None = None, budget: Budget | None = None
    ) -> Iterator[Counter[int]]:
        """Every subset of the first `sizes` sizes with this total. Small pieces are used last."""
        start = len(self.items) if sizes is None else sizes
        if total < 0 or not self.reach[start] >> total & 1:
            return
        stack: list[tuple[int, int, tuple[tuple[int, int], ...]]] = [(start, total, ())]
        while stack:
            index, left, chosen = stack.pop()
            if not left:
                yield Counter(dict(chosen))
                continue
            size, count = self.items[index - 1]
            before = self.reach[index - 1]
            most = min(count, left // size)
            if budget:
                budget.spend((1 + most) * (1 + left // 4096))
            for take in range(most, -1, -1):
                if before >> left - take * size & 1:
                    more = (*chosen, (size, take)) if take else chosen
                    stack.append((index - 1, left - take * size, more))

    def small_subset(self, total: int) -> Counter[int]:
        """A subset with this total, which must be a sum, that uses small pieces first."""
        chosen: Counter[int] = Counter()
        for index in reversed(range(len(self.items))):
            size, count = self.items[index]
            take = min(count, total // size)
            while not self.reach[index] >> total - take * size & 1:
                take -= 1
            if take:
                chosen[size] = take
                total -= take * size
        return chosen


def subset_sums(sizes: Sizes, limit: int) -> SubsetSums:
    return SubsetSums(sorted(sizes.items(), reverse=True), limit)
