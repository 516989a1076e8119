"""Two solvers for a linear program whose columns change between solves.

`linprog` starts from nothing each time. The binding of HiGHS that it wraps goes on from the last
basis, but is private to scipy, so it is used only if it passes a trial.
"""

from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csc_array, hstack

from ....support.budget import Budget, Undecided
from ...guard import guarded
from .items import Floats, Ints

_DUAL, _PRIMAL = 1, 4
_OPTIONS = {
    "output_flag": False,
    "presolve": "off",
    "simplex_scale_strategy": 0,
    "simplex_iteration_limit": 2000,  # for one call, so that the clock and Ctrl-C are heard
}


class Basic(NamedTuple):
    """An optimal basic solution: a value and a reduced cost for each column, and the row duals."""

    values: Floats
    reduced: Floats
    duals: Floats


class ColdSimplex:
    """A minimum over columns that add up to `sums`, by scipy's public interface.

    `pivot_work` is what a pivot costs of the budget. A new column lies between 0 and inf.
    """

    def __init__(self, sums: Floats, pivot_work: float) -> None:
        self._sums, self._pivot_work = sums, pivot_work
        self._matrix = csc_array((len(sums), 0))
        self._costs, self._bounds = np.zeros(0), np.zeros((0, 2))

    def add(self, costs: Floats, columns: Ints, rows: Ints, entries: Floats) -> None:
        """`columns` is sorted, and counts the new ones from 0."""
        new = csc_array((entries, (rows, columns)), shape=(len(self._sums), len(costs)))
        self._matrix = hstack([self._matrix, new], format="csc")
        self._costs = np.append(self._costs, costs)
        self._bounds = np.vstack([self._bounds, np.tile([0, np.inf], (len(costs), 1))])

    def delete(self, columns: Ints) -> None:
        kept = np.delete(np.arange(len(self._costs)), columns)
        self._matrix = self._matrix[:, kept]
        self._costs, self._bounds = self._costs[kept], self._bounds[kept]

    def set_bounds(self, columns: Ints, lows: Floats, highs: Floats) -> None:
        self._bounds[columns] = np.column_stack([lows, highs])

    def set_costs(self, columns: Ints, costs: Floats) -> None:
        self._costs[columns] = costs

    def solve(self, budget: Budget, dual: bool) -> Basic:
        """`dual` says that the last solution is far from feasible, which is of no use here."""
        program = {"A_eq": self._matrix, "b_eq": self._sums, "bounds": self._bounds}
        options = {"presolve": False, "time_limit": budget.seconds}
        found = guarded(partial(linprog, self._costs, **program, options=options), budget)
        budget.spend((20 + found.nit) * self._pivot_work)
        if found.status != 0:
            raise Undecided
        duals = found.eqlin.marginals
        return Basic(found.x, self._costs - duals @ self._matrix, duals)


class WarmSimplex:
    """The same as `ColdSimplex`, by scipy's private binding."""

    def __init__(self, sums: Floats, pivot_work: float) -> None:
        from scipy.optimize._highspy._core import HighsModelStatus, _Highs

        self._highs, self._pivot_work = _Highs(), pivot_work
        # A trial does not come to use these, so they are looked up here.
        self._paused, self._clear = HighsModelStatus.kIterationLimit, self._highs.clearSolver
        self._optimal = HighsModelStatus.kOptimal
        for name, value in _OPTIONS.items():
            self._highs.setOptionValue(name, value)
        self._highs.addRows(len(sums), sums, sums, 0, [], [], [])

    def add(self, costs: Floats, columns: Ints, rows: Ints, entries: Floats) -> None:
        n = len(costs)
        starts, limits = np.searchsorted(columns, np.arange(n)), np.full(n, np.inf)
        self._highs.addCols(n, costs, np.zeros(n), limits, len(rows), starts, rows, entries)

    def delete(self, columns: Ints) -> None:
        self._highs.deleteCols(len(columns), columns)

    def set_bounds(self, columns: Ints, lows: Floats, highs: Floats) -> None:
        self._highs.changeColsBounds(len(columns), columns, lows, highs)

    def set_costs(self, columns: Ints, costs: Floats) -> None:
        self._highs.changeColsCost(len(columns), columns, costs)

    def solve(self, budget: Budget, dual: bool) -> Basic:
        highs, failures = self._highs, 0
        highs.setOptionValue("simplex_strategy", _DUAL if dual else _PRIMAL)
        while failures < 3:
            highs.run()
            budget.spend((20 + max(0, highs.getInfo().simplex_iteration_count)) * self._pivot_work)
            if (status := highs.getModelStatus()) == self._optimal:
                found = highs.getSolution()
                return Basic(*map(np.array, (found.col_value, found.col_dual, found.row_dual)))
            if status != self._paused:  # the primal method sometimes gives up
                highs.setOptionValue("simplex_strategy", _DUAL)
                if failures:
                    self._clear()
                failures += 1
        raise Undecided


def simplex(sums: Floats, pivot_work: float) -> WarmSimplex | ColdSimplex:
    with suppress(Exception):  # a private interface may change in any way
        if _passes_trial():
            return WarmSimplex(sums, pivot_work)
    return ColdSimplex(sums, pivot_work)


def _passes_trial() -> bool:
    """Use every call, to minimize 2x + 3y with x + y = 3 and x ≤ 1."""
    trial, first = WarmSimplex(np.array([3.0]), 0), np.arange(1)
    trial.add(np.array([0.0, 9, 3]), np.arange(3), np.zeros(3, dtype=np.intp), np.ones(3))
    trial.delete(first)
    trial.set_costs(first, np.array([2.0]))
    trial.set_bounds(first, np.zeros(1), np.ones(1))
    return np.allclose(np.concatenate(trial.solve(Budget(), dual=True)), [1, 2, -1, 0, 3])
