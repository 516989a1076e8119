"""The nearest packing where some pieces are too large for HiGHS to bound their cost.

Those are placed in every way, in integers, and HiGHS fills the rooms that they leave.
"""

import math
from dataclasses import replace

from ...support.budget import Budget
from .problem import Plan, Problem, Solution
from .program import fill_rooms, too_large
from .tiny import plans_by_cost

_MOST_STEPS = 10**6


def solve_large(problem: Problem, best: Solution, budget: Budget) -> Solution:
    """Improve `best`. Raises Undecided if the large pieces can be placed in too many ways."""
    large = replace(problem, kinds=[kind for kind in problem.kinds if too_large(kind.size)])
    small = replace(problem, kinds=[kind for kind in problem.kinds if not too_large(kind.size)])
    lower = math.inf
    for placed in plans_by_cost(large, _MOST_STEPS):
        rooms, cost = large.rooms(placed), large.cost(placed) or 0
        least = cost + small.minority  # also of all later plans
        if not budget.seconds or (best.upper is not None and least >= best.upper):
            lower = min(lower, least)
            break
        filled, bound = fill_rooms(small, rooms, budget)
        if filled is not None:
            best = best.improved(problem, _joined(problem, placed, filled))
        singles_moved = sum(problem.singles) - sum(map(min, rooms, problem.singles))
        lower = min(lower, max(least, cost - singles_moved + bound))  # `bound` counts them too
    if best.upper is None:
        return best
    return best.improved(problem, None, int(min(lower, best.upper)))


def _joined(problem: Problem, large: Plan, small: Plan) -> Plan:
    parts = iter(small), iter(large)
    return [next(parts[too_large(kind.size)]) for kind in problem.kinds]
