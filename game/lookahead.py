"""Would one more merge keep the promise? This is behind `board.can_join`."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Protocol

from .rules import Rules


class Packer(Protocol):
    def packs(self, sizes: Mapping[int, int]) -> bool | None: ...


class Lookahead:
    """The pieces' sizes. They follow `merged`, the two sizes of each merge, only when asked."""

    def __init__(self, rules: Rules, merged: Sequence[int], packer: Packer | None) -> None:
        self._rules, self._merged, self._packer = rules, merged, packer
        self._sizes = Counter({1: rules.vertices})
        self._seen = 0
        self._answers: dict[tuple[int, int], bool | None] = {}

    def allows(self, first: int, second: int) -> bool | None:
        """Do the pieces still pack if two of these sizes merge? None means undecided."""
        if first + second > self._rules.k:
            return False
        self._catch_up()
        pair = min(first, second), max(first, second)
        if pair not in self._answers:
            self._answers[pair] = self._decide(*pair)
        return self._answers[pair]

    def _catch_up(self) -> None:
        while self._seen < len(self._merged):
            small, large = self._merged[self._seen : self._seen + 2]
            self._seen += 2
            self._answers.clear()
            _merge(self._sizes, small, large)

    def _decide(self, small: int, large: int) -> bool | None:
        sizes = self._sizes.copy()
        _merge(sizes, small, large)
        if _plainly_packs(sizes, self._rules):
            return True
        return self._packer.packs(sizes) if self._packer else None


def _merge(sizes: Counter[int], small: int, large: int) -> None:
    sizes[small + large] += 1
    for size in small, large:
        sizes[size] -= 1
        if not sizes[size]:
            del sizes[size]


def _plainly_packs(sizes: Mapping[int, int], rules: Rules) -> bool:
    """Place the largest first, anywhere. Each finds a gap if the room left averages its size."""
    smaller = 0
    for size, count in sorted(sizes.items()):
        if size > rules.k or smaller + size <= rules.servers * (size - 1):
            return False
        smaller += size * count
    return True
