"""OPT in the general model: the cheapest schedule for a list of requests."""

from array import array
from contextlib import nullcontext
from dataclasses import dataclass

from ...game.general.rules import GeneralRules, Order
from ...game.general.trace import GeneralOpt
from ...support.budget import Budget
from ...support.interrupts import best_so_far_is_accepted, on_ctrl_c
from ...support.progress import Progress
from ...support.values import checked_seconds

# About two thirds of the time, so that it is the count that ends a search and not the clock.
_WORK_PER_SECOND = 700_000
_LEAST_WORK = 30_000  # all there is at a time limit of 0


@dataclass(frozen=True)
class GeneralSolver:
    """The referee's source of OPT: exact where that is affordable, and else a proven interval."""

    rules: GeneralRules
    time_limit: float

    def __post_init__(self) -> None:
        checked_seconds(self.time_limit, zero=True)

    @property
    def _work(self) -> float:
        return max(_LEAST_WORK, _WORK_PER_SECOND * self.time_limit)

    def can_be_exact(self, requests: int) -> bool:
        """Whether the time limit is enough to solve any game of this length."""
        from .exact import is_affordable

        return is_affordable(self.rules.servers, self.rules.k, requests, self._work)

    def optimum(self, ends: "array[int]", progress: Progress | None = None) -> GeneralOpt:
        """`ends` holds two vertices for each request."""
        import numpy as np

        from .bounds import bounds
        from .traffic import Traffic

        rules, pairs = self.rules, np.asarray(ends).reshape(-1, 2)
        # After its first request, a pay-first game is a move-first game on the others.
        first = 0
        if ends and rules.order is Order.PAY_FIRST:
            first, pairs = int(ends[0] // rules.k != ends[1] // rules.k), pairs[1:]
        traffic = Traffic(rules.servers, rules.k, rules.alpha, pairs)
        budget = Budget(seconds=self.time_limit) if self.time_limit else Budget()
        with on_ctrl_c(budget.expire) if best_so_far_is_accepted() else nullcontext():
            lower, upper, moves = bounds(traffic, self._work, budget, progress)
        moves[:, 0] += 1  # steps count from 1
        return GeneralOpt(first + lower, first + upper, tuple(zip(*moves.T.tolist(), strict=True)))
