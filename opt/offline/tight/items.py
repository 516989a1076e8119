"""The problem as arrays with a row for each piece, and a plain knapsack table."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..branches import SCALE
from ..problem import LowerProof, Plan, Problem

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]


def on_grid(values: Floats, limit: float = 2**23) -> Floats:
    """Prices are multiples of 1/SCALE, so that sums of them are exact in floating point."""
    rounded: Floats = np.round(values.clip(-limit, limit) * SCALE) / SCALE
    return rounded


def rates_of(proof: LowerProof) -> Floats:
    return np.array([rate / proof.numbers["scale"] for rate in proof.numbers["rates"]])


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

    def kept(self, servers: Ints, fillings: Flags) -> Floats:
        """The vertices that stay in place on each of these servers, with these pieces on it."""
        singles = np.minimum(self.singles[servers], self.capacity - fillings @ self.size)
        kept: Floats = (self.stays.T[servers] * fillings).sum(axis=1) + singles
        return kept

    def places(self, plan: Plan) -> Ints:
        return np.array([server for places in plan for server in places.elements()])

    def plan(self, where: Ints) -> Plan:
        plan: Plan = [Counter() for _ in self.problem.kinds]
        for kind, server in zip(self.kind.tolist(), where.tolist(), strict=True):
            plan[kind][server] += 1
        return plan


class Knapsack:
    """A knapsack table: `best[i][load]` is the most that the first i pieces give at that load."""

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
