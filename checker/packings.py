"""OPT of a small game, by trying every packing."""

from collections.abc import Iterable, Sequence
from math import inf

Colors = tuple[int, ...]
"""A piece's count of each color."""


class TooMuchWork(Exception):
    """A game with too many packings to try."""


def cheapest_packing(
    servers: int, k: int, pieces: Iterable[Colors], singles: Sequence[int] = (), steps: float = inf
) -> int | None:
    """None if the pieces do not pack. `singles` counts further single vertices by color."""
    moved = {(0,) * servers: 0}  # by the servers' loads
    for colors in pieces:
        if (steps := steps - len(moved) * servers) < 0:
            raise TooMuchWork
        following: dict[Colors, int] = {}
        for loads, count in moved.items():
            for s in range(servers):
                after = (*loads[:s], loads[s] + sum(colors), *loads[s + 1 :])
                total = count + sum(colors) - colors[s]
                if after[s] <= k and total < following.get(after, total + 1):
                    following[after] = total
        moved = following
    # Single vertices fill the gaps, and those for which their own server has no room move.
    totals = (
        count + sum(max(0, load + own - k) for load, own in zip(loads, singles, strict=False))
        for loads, count in moved.items()
    )
    return min(totals, default=None)
