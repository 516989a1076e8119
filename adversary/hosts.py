"""The mixed piece of a chase: what it is made of, and which servers can still take it."""

from collections import Counter
from collections.abc import Mapping


def shares(foreign: int, colors: int) -> list[int]:
    """The smallest even mix in which `foreign` vertices or more lack any one color."""
    total = foreign + -(-foreign // (colors - 1))
    return [total // colors + (i < total % colors) for i in range(colors)]


class Hosts:
    """A host takes the mixed piece, and makes up for each other color's share with a gift.

    A gift is a set of the host's own pieces with exactly the share's size. While one host is left,
    the promise holds. A color that has been dropped never comes back.
    """

    def __init__(self, mix: Mapping[int, int], singles: Mapping[int, int]) -> None:
        """Both are by color: the vertices in the mixed piece, and the others."""
        self._mix = mix
        self._reserved: dict[int, Counter[int]] = {}  # by host, the sizes in its gifts
        for color, count in singles.items():
            self._reserve(color, {1: count})

    def __len__(self) -> int:
        return len(self._reserved)

    def drop(self, color: int) -> None:
        del self._reserved[color]

    def survives(self, color: int, sizes: Counter[int], a: int, b: int) -> bool:
        """May a and b, of the color's `sizes`, merge without the loss of a host? Then they must."""
        kept = self._reserved.get(color)
        if kept is None or min(sizes[a] - kept[a], sizes[b] - kept[b]) >= 1 + (a == b):
            return True
        after = sizes.copy()
        after.subtract((a, b))
        after[a + b] += 1
        return self._reserve(color, after)

    def gifts(self) -> tuple[int, dict[int, Counter[int]]]:
        """The first host that is left, and for each other color the sizes that make its gift."""
        host, reserved = next(iter(self._reserved.items()))
        gifts = self._filled(host, reserved)
        assert gifts is not None
        return host, gifts

    def _reserve(self, host: int, sizes: Mapping[int, int]) -> bool:
        gifts = self._filled(host, sizes)
        if gifts is not None:
            self._reserved[host] = Counter()
            for gift in gifts.values():
                self._reserved[host].update(gift)
        return gifts is not None

    def _filled(self, host: int, sizes: Mapping[int, int]) -> dict[int, Counter[int]] | None:
        """Largest piece first. That may miss a way, but not if the single vertices would do."""
        left = dict(sorted(sizes.items(), reverse=True))
        gifts: dict[int, Counter[int]] = {color: Counter() for color in self._mix if color != host}
        for color, gift in gifts.items():
            lacking = self._mix[color]
            for size, count in left.items():
                if taken := min(count, lacking // size):
                    gift[size] = taken
                    left[size] -= taken
                    lacking -= taken * size
            if lacking:
                return None
        return gifts
