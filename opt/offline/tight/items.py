"""The problem as arrays with a row for each piece, and the table that all three methods fill."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..problem import Plan, Problem

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]


class Items:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.servers, self.capacity = problem.servers, problem.capacity
        stays = np.zeros((len(problem.kinds), problem.servers))
        for row, kind in zip(stays, problem.kinds, strict=True):
            row[list(kind.stays)] = list(kind.stays.values())
        self.kind = np.repeat(np.arange(len(stays)), [kind.count for kind in problem.kinds])
        self.size = np.array([kind.size for kind in problem.kinds])[self.kind]
        self.stays: Floats = stays[self.kind]
        self.singles = np.array(problem.singles)
        # No server can have more room left than all have together.
        self.most_room = min(self.capacity, self.servers * self.capacity - int(self.size.sum()))

    def plan(self, where: Ints) -> Plan:
        plan: Plan = [Counter() for _ in self.problem.kinds]
        for kind, server in zip(self.kind.tolist(), where.tolist(), strict=True):
            plan[kind][server] += 1
        return plan


class Table:
    """`best[i][load]` is the most that some of the first i pieces are worth at that load."""

    def __init__(self, sizes: Sequence[int], values: Sequence[float], limit: int) -> None:
        self.sizes = sizes
        self.best = np.empty((len(sizes) + 1, limit + 1))
        row = self.best[0]
        row[0], row[1:] = 0, -np.inf
        for size, value, following in zip(sizes, values, self.best[1:], strict=True):
            following[:size] = row[:size]
            if size <= limit:
                np.maximum(row[size:], row[:-size] + value, out=following[size:])
            row = following

    def chosen(self, load: int) -> list[int]:
        taken, at = [], self.best.item
        for index in reversed(range(len(self.sizes))):
            if at(index + 1, load) != at(index, load):
                taken.append(index)
                load -= self.sizes[index]
        return taken
