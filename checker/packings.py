"""OPT of a small game, by trying every packing."""

from collections.abc import Iterable

Colors = tuple[int, ...]
"""A piece's count of each color."""


def cheapest_packing(servers: int, k: int, pieces: Iterable[Colors]) -> int | None:
    """None if the pieces do not pack."""
    moved = {(0,) * servers: 0}  # by the servers' loads
    for colors in pieces:
        following: dict[Colors, int] = {}
        for loads, count in moved.items():
            for s in range(servers):
                after = (*loads[:s], loads[s] + sum(colors), *loads[s + 1 :])
                total = count + sum(colors) - colors[s]
                if after[s] <= k and total < following.get(after, total + 1):
                    following[after] = total
        moved = following
    return moved.get((k,) * servers)
