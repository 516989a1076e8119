"""The nearest packing, by the cheapest method that settles it."""

from collections import Counter
from contextlib import suppress

from ...game.errors import DoesNotPack
from ...support.budget import Budget, Undecided
from ..packing.fit import pack
from .assignment import arrange, assign_full
from .problem import Problem, Solution
from .rates import best_rates
from .tiny import solve_tiny

NODES = 2000  # for online algorithms, whose games must not depend on the clock
_TINY_STEPS = 3000
_PROGRAM_TRIAL = 1.0


def nearest(problem: Problem, budget: Budget, nodes: int | None = None) -> Solution:
    """Raises DoesNotPack if that is proven. `nodes` bounds the integer program without a clock."""
    majority = [Counter({max(k.stays, key=k.stays.__getitem__): k.count}) for k in problem.kinds]
    best = Solution(problem.minority, None, None).improved(problem, majority)
    if best.exact:
        return best
    if problem.full:
        return assign_full(problem, best, budget if nodes is None else None)

    with suppress(Undecided):
        if (plan := solve_tiny(problem, _TINY_STEPS)) is None:
            raise _does_not_pack(problem)
        best = best.improved(problem, plan)
        return best.improved(problem, None, best.upper or 0)

    if best.plan is None:
        with suppress(Undecided):
            share = budget.part(seconds=budget.seconds / 2)
            bins = pack(problem.sizes, problem.servers, problem.capacity, share)
            if bins is None:
                raise _does_not_pack(problem)
            best = best.improved(problem, arrange(problem, bins))
    if best.exact or not budget.seconds:
        return best

    from .program import solve_program, too_large

    if nodes is not None:
        return best.improved(problem, *solve_program(problem, budget, nodes))

    from .large import solve_large
    from .tight.solver import solve_tight, suits

    if too_large(max(problem.sizes)):
        with suppress(Undecided):
            best = solve_large(problem, best, budget.part(seconds=budget.seconds * 3 / 4))
        if best.exact:
            return best
        best = best.proved(best_rates(problem, budget.part(seconds=budget.seconds / 4)))
    if best.plan is None or not suits(problem):
        return best.improved(problem, *solve_program(problem, budget))

    # The program cannot be resumed. It gets a short trial, and then one run without a break.
    best = best.improved(problem, *solve_program(problem, budget.part(seconds=_PROGRAM_TRIAL)))
    if not best.exact and budget.seconds:
        best = solve_tight(problem, best, budget)
    if not best.exact and budget.seconds:
        best = best.improved(problem, *solve_program(problem, budget))
    return best


def _does_not_pack(problem: Problem) -> DoesNotPack:
    return DoesNotPack(
        f"the pieces do not pack into {problem.servers} servers of size {problem.capacity}"
    )
