"""A packing of the pieces' sizes that stays up to date while they merge."""

import heapq
from collections import Counter, defaultdict

from ...support.budget import Budget, Undecided
from .completion import Bins
from .fit import PROMISE_WORK, pack
from .subsets import volume

_LOCAL_WORK = 20_000


class RunningPacking:
    """A packing as counts of sizes, singles included: pieces of one size are interchangeable."""

    def __init__(self, servers: int, k: int, work: float = PROMISE_WORK) -> None:
        self.k = k
        self.work = work
        self.bins: Bins = [Counter({1: k}) for _ in range(servers)]
        self.holders: dict[int, set[int]] = defaultdict(set, {1: set(range(servers))})
        self._refused: dict[tuple[int, int], bool | None] = {}

    def merge(self, small: int, large: int) -> bool | None:
        """Merge two pieces of these sizes if all then still pack. None means undecided."""
        if small + large > self.k:
            return False
        if (small, large) in self._refused:
            return self._refused[small, large]
        verdict = self._merge_in_one_bin(small, large) or self._repack(small, large)
        if verdict:
            self._refused.clear()
        else:
            self._refused[small, large] = verdict
        return verdict

    def _merge_in_one_bin(self, small: int, large: int) -> bool:
        for index in min(self.holders[small], self.holders[large], key=len):
            filling = self.bins[index]
            if filling[large] and filling[small] > (small == large):
                for size, change in (small, -1), (large, -1), (small + large, 1):
                    filling[size] += change
                    self.holders[size].add(index)
                    if not filling[size]:
                        del filling[size]
                        self.holders[size].remove(index)
                return True
        return False

    def _repack(self, small: int, large: int) -> bool | None:
        """Repack the two bins concerned, then more and more of those with most single vertices."""
        first = next(iter(self.holders[large]))
        chosen = [first, next(index for index in self.holders[small] if index != first)]
        while True:
            everything = len(chosen) == len(self.bins)
            sizes = Counter({small + large: 1})
            for index in chosen:
                sizes.update(self.bins[index])
            sizes.subtract((small, large))
            try:
                budget = Budget(self.work if everything else _LOCAL_WORK)
                bins = pack(sizes, len(chosen), self.k, budget)
            except Undecided:
                if everything:
                    return None
                bins = None
            if bins is not None:
                for index, filling in zip(chosen, bins, strict=True):
                    self._refill(index, filling)
                return True
            if everything:
                return False
            others = set(range(len(self.bins))).difference(chosen)
            chosen += heapq.nlargest(len(chosen), others, key=lambda index: self.bins[index][1])

    def _refill(self, index: int, filling: Counter[int]) -> None:
        for size in self.bins[index]:
            self.holders[size].remove(index)
        self.bins[index] = filling + Counter({1: self.k - volume(filling)})
        for size in self.bins[index]:
            self.holders[size].add(index)
