"""The bounded knapsack problem in integers, by dynamic programming."""

from collections.abc import Sequence

import numpy as np

from ...support.budget import Budget, Undecided
from .subsets import chunks

_MAX_TABLE = 2**28


def knapsack(
    sizes: Sequence[int],
    counts: Sequence[int],
    values: Sequence[int],
    capacity: int,
    budget: Budget,
) -> tuple[int, dict[int, int]]:
    """The greatest value that fits, and how many of each item (by index) give it."""
    parts = [
        (item, chunk)
        for item, value in enumerate(values)
        if value > 0
        for chunk in chunks(min(counts[item], capacity // sizes[item]))
    ]
    if len(parts) * capacity > _MAX_TABLE:
        raise Undecided
    budget.spend(len(parts) * (4 + capacity // 500))
    best = np.zeros(capacity + 1, dtype=np.int64)
    taken = []
    for item, chunk in parts:
        size = sizes[item] * chunk
        with_it = best[:-size] + values[item] * chunk
        taken.append(with_it > best[size:])
        np.maximum(best[size:], with_it, out=best[size:])
    chosen: dict[int, int] = {}
    room = capacity
    for (item, chunk), better in zip(reversed(parts), reversed(taken), strict=True):
        size = sizes[item] * chunk
        if size <= room and better[room - size]:
            chosen[item] = chosen.get(item, 0) + chunk
            room -= size
    return int(best[capacity]), chosen
