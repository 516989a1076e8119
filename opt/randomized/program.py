"""The linear program over a tree of inputs. It only suggests an algorithm and a distribution."""

from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from itertools import count

import numpy as np

from ...support.budget import Budget, Undecided
from ..guard import guarded
from .rational import Equation, rounded, solution_near
from .stages import Fallback
from .steps import Transition
from .tree import Flows, History, Weights

_TINY = 1e-9
_EXCESS, _ONE = 0, 1


class FlowProgram:
    """The flow of probability from each placement through the replies, at the least ratio.

    Every row is a sum with whole coefficients, which is 0 for a flow and at most 0 for a limit.
    Without a fallback only the inputs in the tree count, so `ratio` is a lower bound. With one,
    `ratio` is the fallback's plus an excess, and an exit may break its limit at a price of
    1/`spread`. So the dual solution names about `spread` exits to grow, and not just the worst.
    """

    def __init__(
        self, root: History, budget: Budget, fallback: Fallback | None = None, spread: float = 1
    ) -> None:
        self.budget, self.fallback = budget, fallback
        self._floor = fallback.ratio if fallback else Fraction(0)
        self._flows: list[Equation] = []
        self._limits: list[Equation] = []
        self._limited: list[tuple[History, Transition | None]] = []
        self._replies: dict[History, list[int]] = {}
        self._overruns: list[int] = []
        self._variables = count(2)
        self._add(root, defaultdict(lambda: _ONE), None)
        self._solve(spread)

    def _add(self, node: History, before: Mapping[int, int], paid: int | None) -> None:
        self.budget.spend(len(node.replies))
        cost = next(self._variables)
        placed = {placement: next(self._variables) for placement in node.reached}
        paying = {cost: -1} if paid is None else {cost: -1, paid: 1}
        arriving = {placement: {variable: -1} for placement, variable in placed.items()}
        leaving: dict[int, dict[int, int]] = defaultdict(dict)
        for source, situation, ways in node.chances():
            leaving[situation][before[source]] = -ways
        self._replies[node] = []
        for situation, price, target in node.options():
            self._replies[node].append(reply := next(self._variables))
            leaving[situation][reply] = node.step.total
            arriving[target][reply] = 1
            paying[reply] = price
        self._flows += [paying, *arriving.values(), *leaving.values()]

        scale = self.fallback.scale if self.fallback else 1
        floor = int(self._floor * scale)

        def limit(step: Transition | None, opt: int, more: Equation) -> None:
            self._limits.append({cost: scale, _EXCESS: -opt * scale, _ONE: -opt * floor, **more})
            self._limited.append((node, step))

        limit(None, node.opt, {})
        for step, opt, debts in node.exits(self.fallback) if self.fallback else ():
            if owed := {variable: debts[p] for p, variable in placed.items() if debts[p]}:
                self._overruns.append(overrun := next(self._variables))
                limit(step, opt, owed | {overrun: -opt * scale})
        for child in node.children.values():
            self._add(child, placed, cost)

    def _solve(self, spread: float) -> None:
        from scipy.optimize import linprog
        from scipy.sparse import csr_array

        rows, width = self._limits + self._flows, next(self._variables)
        self._units = units = [max(map(abs, row.values())) for row in rows]
        entries = [c / unit for row, unit in zip(rows, units, strict=True) for c in row.values()]
        starts = np.cumsum([0, *map(len, rows)])
        matrix = csr_array((entries, [v for row in rows for v in row], starts), (len(rows), width))
        objective, bounds = np.zeros(width), np.tile([0, np.inf], (width, 1))
        objective[_EXCESS], objective[self._overruns], bounds[_ONE] = 1, 1 / spread, 1
        cut, zeros = len(self._limits), np.zeros(len(rows))
        problem = objective, matrix[:cut], zeros[:cut], matrix[cut:], zeros[cut:], bounds
        options = {"time_limit": self.budget.seconds}
        result = guarded(lambda: linprog(*problem, options=options), self.budget)
        if result.status != 0:
            raise Undecided
        self.ratio = float(result.fun + self._floor)
        self._values, self._slack = result.x, result.ineqlin.residual
        self._duals = -np.concatenate([result.ineqlin.marginals, result.eqlin.marginals])
        self._reduced = objective + self._duals @ matrix

    def wanted(self) -> list[tuple[History, Transition]]:
        """The exits that keep the ratio up."""
        pairs = zip(self._limited, self._duals, strict=False)
        return [(node, step) for (node, step), dual in pairs if step and dual > _TINY]

    def flows(self, exact: bool) -> Flows:
        """Rounding is quick, and will do unless the ratio has to be met exactly."""
        guess = {v: value for v, value in enumerate(self._values.tolist()) if value > _TINY}
        if exact:
            tight = [row for row, s in zip(self._limits, self._slack, strict=True) if s < _TINY]
            values = solution_near(self._flows + tight, guess, self.budget)
        else:
            values = {variable: rounded(value) for variable, value in guess.items()}
        return {
            node: {index: values[v] for index, v in enumerate(replies) if v in values}
            for node, replies in self._replies.items()
        }

    def weights(self) -> Weights:
        """The dual solution, from the columns whose reduced cost is 0. Not with a fallback."""
        rows, units = self._limits + self._flows, self._units
        guess = {i: y / units[i] for i, y in enumerate(self._duals.tolist()) if abs(y) > _TINY}
        columns: dict[int, dict[int, int]] = defaultdict(dict)
        for index in guess:
            for variable, c in rows[index].items():
                if variable > _ONE and abs(self._reduced[variable]) < _TINY:
                    columns[variable][index] = c
        values = solution_near(columns.values(), guess, self.budget)
        stops = ((node, values.get(index)) for index, (node, _) in enumerate(self._limited))
        return {node: weight for node, weight in stops if weight and weight > 0}
