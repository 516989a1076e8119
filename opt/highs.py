"""Integer programs for the solver HiGHS."""

import math
from collections.abc import Iterable
from functools import partial
from operator import mul
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csc_array

from ..support.budget import Budget, Meter, Undecided
from .guard import guarded

# Ten times HiGHS's tolerance of 1e-6, by which it takes a number for whole: a coefficient times
# this is how far HiGHS may be off in a sum.
RELATIVE_ERROR = 1e-5


class HighsAnswer(NamedTuple):
    """Rounded values, which the caller must recheck, and a lower bound (inf if infeasible)."""

    values: list[int] | None
    bound: float


class HighsModel:
    """An integer program: a minimum over non-negative integers, with integer costs."""

    def __init__(self) -> None:
        self.costs: list[int] = []
        self.limits: list[int] = []
        self.whole: list[bool] = []
        self.entries: tuple[list[int], list[int], list[int]] = [], [], []
        self.lows: list[float] = []
        self.highs: list[float] = []

    def row(self, low: float = -math.inf, high: float = math.inf) -> int:
        self.lows.append(low)
        self.highs.append(high)
        return len(self.lows) - 1

    def variable(
        self, cost: int, limit: int, rows: Iterable[tuple[int, int]], whole: bool = True
    ) -> int:
        """`rows` holds (row, coefficient). A variable need not be `whole` if every corner is."""
        column = len(self.costs)
        self.costs.append(cost)
        self.limits.append(limit)
        self.whole.append(whole)
        for row, coefficient in rows:
            self.entries[0].append(coefficient)
            self.entries[1].append(row)
            self.entries[2].append(column)
        return column

    def solve(self, budget: Budget | None = None, nodes: int | None = None) -> HighsAnswer:
        # The default gap of 1e-4 would pass near-optima as optimal. Presolve stays off because it
        # has returned wrong verdicts (scipy issues 18907 and 24141).
        options: dict[str, Any] = {"mip_rel_gap": 0, "presolve": False}
        options["time_limit"] = budget.seconds if budget else math.inf
        if nodes is not None:
            options["node_limit"] = nodes
        values, rows, columns = self.entries
        index = np.array(rows, dtype=np.int32), np.array(columns, dtype=np.int32)
        matrix = csc_array((values, index), shape=(len(self.lows), len(self.costs)), dtype=float)
        call = partial(
            milp,
            self.costs,
            constraints=LinearConstraint(matrix, self.lows, self.highs),
            integrality=self.whole,
            bounds=Bounds(0, self.limits),
            options=options,
        )
        try:
            found = guarded(call, budget)
        except Undecided:
            return HighsAnswer(None, -math.inf)
        if nodes is not None:
            Meter.work += 5000 + len(values) * (40 + (found.get("mip_node_count") or 0))
        if found.status == 2:
            return HighsAnswer(None, math.inf)
        if found.x is None:
            return HighsAnswer(None, -math.inf)
        rounded: list[int] = np.rint(found.x).astype(np.int64).tolist()
        bound = found.mip_dual_bound
        if bound is None or not math.isfinite(bound):
            return HighsAnswer(rounded, -math.inf)
        margin = max(1e-3, RELATIVE_ERROR * max(map(abs, self.costs)))
        unit = math.gcd(*self.costs) or 1  # every total is a multiple of it
        # HiGHS's bound may be the cost of its values before rounding, whose errors add up.
        cost = sum(map(mul, self.costs, rounded))
        return HighsAnswer(rounded, min(unit * math.ceil((bound - margin) / unit), cost))
