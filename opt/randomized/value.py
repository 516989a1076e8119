"""Bounds on the randomized value, from a tree of inputs that grows only where it matters."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from ...support.budget import Budget, Undecided
from ..minimax.positions import Positions
from ..minimax.value import bounds as deterministic_bounds
from .program import FlowProgram
from .stages import Fallback, Stages
from .tree import History, Input, Weights, distribution, forced_ratio, worst_ratio

# For each ℓ, the largest k that is not hopeless. At ℓ = 5 a certificate is too large for `verify`.
LARGEST_K = {2: 7, 3: 4, 4: 2}
_CLOSE = 1e-7


class RandomizedBounds(NamedTuple):
    """Proven bounds on the value, and the probabilities of the inputs that force `lower`."""

    lower: Fraction
    upper: Fraction
    inputs: dict[Input, Fraction]


def bounds(
    positions: Positions, budget: Budget, progress: Callable[[Fraction, Fraction], None]
) -> RandomizedBounds:
    # A deterministic algorithm is a randomized one, and the best is found much sooner.
    upper = deterministic_bounds(positions, budget.part(seconds=budget.seconds / 4)).upper
    positions.budget = positions.blind.budget = budget
    search = _Search(upper, budget)
    progress(search.lower, upper)
    with suppress(Undecided):
        if upper > 1:
            search.run(Stages(positions), progress)
    return RandomizedBounds(search.lower, search.upper, distribution(search.weights))


class _Search:
    def __init__(self, upper: Fraction, budget: Budget) -> None:
        self.lower, self.upper, self.budget = Fraction(1), upper, budget
        self.weights: Weights = {}

    def run(self, stages: Stages, progress: Callable[[Fraction, Fraction], None]) -> None:
        (first,) = stages.start.steps  # all merges across colors are symmetric
        root, fallback = History(stages, None, first), Fallback(stages, self.lower)
        size, size_at_last_try = 1, 0
        while self.lower < self.upper:
            if fallback.ratio < self.lower:
                fallback = Fallback(stages, self.lower)
            program = FlowProgram(root, self.budget, fallback, spread=2 + size / 3)
            flows = program.flows(exact=program.ratio < self.lower + _CLOSE)
            if (upper := worst_ratio(root, flows, fallback)) > self.lower:
                upper = Fraction(ceil(upper * 100), 100)  # to be readable
            self.upper = min(self.upper, upper)
            progress(self.lower, self.upper)
            for node, step in (wanted := program.wanted()):
                node.grow(step)
            size += len(wanted)
            if self.lower < self.upper and (not wanted or size > 1.3 * size_at_last_try):
                size_at_last_try = size
                if not self._raise_lower(root) and not wanted:
                    return  # the floats are too coarse to go on

    def _raise_lower(self, root: History) -> bool:
        program = FlowProgram(root, self.budget)
        if program.ratio < self.lower + _CLOSE or not (weights := program.weights()):
            return False
        if (ratio := forced_ratio(root, weights)) <= self.lower:
            return False
        self.lower, self.weights = ratio, weights
        return True
