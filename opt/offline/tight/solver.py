"""Let the bound, the annealing and the listing take turns until the gap closes."""

import math
from contextlib import suppress

import numpy as np

from ...budget import Budget, Undecided
from ..problem import Problem, Solution
from .annealing import Annealing
from .items import Ints, Items
from .lagrange import Lagrange
from .partition import cheapest_up_to

_MAX_FILLINGS = 10_000


def suits(problem: Problem) -> bool:
    """The arrays have a row for each piece, and the tables a column for each load."""
    pieces = sum(kind.count for kind in problem.kinds)
    return pieces * problem.servers <= 2 * 10**6 and pieces * problem.capacity <= 5 * 10**7


class TightSolver:
    """Improves a solution that has a packing already."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.problem, self.items = problem, Items(problem)
        self.lagrange = Lagrange(self.items, budget.part(seconds=budget.seconds / 4))
        self.rng = np.random.default_rng(0)
        self.best = Solution(0, None, None)
        self._whole_budget, self._listed_all = budget, False
        self._rounds = 0
        self._too_many = math.inf  # a distance from the bound within which listing has failed

    def improve(self, best: Solution, budget: Budget) -> Solution:
        self.best = best
        with suppress(Undecided):
            while not self.best.exact:
                budget.spend(0)
                self._round(budget)
                self._rounds += 1
        return self.best.improved(self.problem, None, self.lagrange.lower)

    @property
    def _gap(self) -> int:
        return (self.best.upper or 0) - self.best.lower

    def _round(self, budget: Budget) -> None:
        items, lagrange = self.items, self.lagrange
        # The gap on each server says how much noise it takes to get out of a local optimum.
        unit = min(4.0, max(0.2, self._gap / items.servers))
        self._polish(self._where(), unit / 2, 0.02 if not self._rounds else unit / 12, budget)
        # Prices that have got nowhere in a whole round will not: the plain bound is the best.
        promising = not self._rounds or lagrange.lower > self.problem.minority
        if self._gap and promising:
            lagrange.improve(100 if self._rounds else 30, budget)
            self.best = self.best.improved(self.problem, None, lagrange.lower)
        self._list(budget)
        for _ in range(3 if promising and self._rounds else 0):
            if self._gap:
                # Start from where the prices send the pieces, which leaves deep local optima.
                hot = unit * self.rng.uniform(0.3, 1.5)
                steered = items.stays + 6 * hot * lagrange.shares
                search = Annealing(items, self._where(), steered, lagrange.rates, self.rng)
                search.run(self._moves, hot, hot / 4, math.inf, budget)
                self._polish(search.best, hot / 4, hot / 24, budget)

    @property
    def _moves(self) -> int:
        return min(2500, 100 * self.items.servers) + len(self.items.size)

    def _where(self) -> Ints:
        return np.array([server for places in self.best.plan or () for server in places.elements()])

    def _polish(self, start: Ints, hot: float, cold: float, budget: Budget) -> None:
        items = self.items
        search = Annealing(items, start, items.stays, self.lagrange.rates, self.rng)
        enough = (self.problem.cost(items.plan(start)) or 0) - self.best.lower
        search.run(self._moves, hot, cold, enough, budget)
        plan = items.plan(search.best)
        self.best = self.best.improved(self.problem, plan)
        if self.problem.cost(plan) == self.best.upper:
            self.best = self.best._replace(plan=plan)

    def _list(self, budget: Budget) -> None:
        """Rule out ever higher costs, for as long as the fillings are few."""
        stride = 1
        while self._gap:
            cost = self.best.lower + min(stride, self._gap) - 1
            within = self.lagrange.kept - (self.problem.vertices - cost)
            if within >= self._too_many:
                return
            few = self._rule_out(cost, budget.part(seconds=budget.seconds / 5))
            if self._gap and self.best.lower <= cost:
                self._too_many = within
                if few and not self._listed_all:
                    self._list_all()
            stride += (stride + 1) // 2

    def _list_all(self) -> None:
        """One program over the fillings of every cheaper packing closes the gap, if they are few.

        HiGHS cannot be resumed, so it may overrun this turn.
        """
        share = self._whole_budget.part(seconds=self._whole_budget.seconds * 2 / 3)
        self._listed_all = self._rule_out(self.best.lower + self._gap - 1, share)

    def _rule_out(self, cost: int, budget: Budget) -> bool:
        """Look for a packing of at most this cost. False if the fillings could not be listed."""
        try:
            plan, lower = cheapest_up_to(self.lagrange, cost, _MAX_FILLINGS, budget)
        except Undecided:
            return False
        self.best = self.best.improved(self.problem, plan, lower)
        return True
