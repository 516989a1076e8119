"""Close in on the randomized value from both sides, growing the tree only where it matters."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from ..budget import Budget, Undecided
from ..minimax.positions import Positions
from ..minimax.value import bounds as deterministic_bounds
from .program import Program
from .stages import Fallback, Stages
from .tree import Input, Node, Weights, distribution, forced_ratio, worst_ratio

# For each ℓ, the largest k that gets a useful interval in minutes.
LARGEST_K = {2: 7, 3: 4, 4: 2, 5: 2}
_CLOSE = 1e-7


class Solved(NamedTuple):
    """Proven bounds on the value, and the probabilities of the inputs that force `lower`."""

    lower: Fraction
    upper: Fraction
    inputs: dict[Input, Fraction]


@dataclass
class _Branch:
    """The inputs with one opening and one first merge across colors. No algorithm has a choice
    before that merge, so each branch is a game of its own, and the value is the largest of theirs.
    """

    root: Node
    upper: Fraction
    estimate: float
    size: int = 1
    size_at_last_try: int = 0
    stuck: bool = False


def bounds(
    positions: Positions, budget: Budget, progress: Callable[[Fraction, Fraction], None]
) -> Solved:
    # A deterministic algorithm is a randomized one, and the best is found much sooner.
    upper = deterministic_bounds(positions, budget.part(seconds=budget.seconds / 4)).upper
    positions.budget = positions.blind.budget = budget
    search = _Search(upper, budget)
    progress(search.lower, upper)
    with suppress(Undecided):
        if upper > 1:
            search.run(Stages(positions), progress)
    return Solved(search.lower, search.upper, distribution(search.weights))


class _Search:
    def __init__(self, upper: Fraction, budget: Budget) -> None:
        self.lower, self.upper, self.budget = Fraction(1), upper, budget
        self.weights: Weights = {}

    def run(self, stages: Stages, progress: Callable[[Fraction, Fraction], None]) -> None:
        roots = (Node(stages, o, step) for o in stages.openings for step in o.shape.steps)
        branches = [_Branch(root, self.upper, float("inf")) for root in roots if root.opt]
        fallback = Fallback(stages, self.lower)
        while waiting := [b for b in branches if b.upper > self.lower and not b.stuck]:
            if fallback.ratio < self.lower:
                fallback = Fallback(stages, self.lower)
            self._improve(max(waiting, key=lambda branch: branch.estimate), fallback)
            upper = max(branch.upper for branch in branches)
            readable = self.lower if upper <= self.lower else Fraction(ceil(upper * 100), 100)
            self.upper = min(self.upper, readable)
            progress(self.lower, self.upper)

    def _improve(self, branch: _Branch, fallback: Fallback) -> None:
        program = Program(branch.root, self.budget, fallback, spread=2 + branch.size / 3)
        flows = program.flows(exact=program.ratio < self.lower + _CLOSE)
        branch.upper = min(branch.upper, worst_ratio(branch.root, flows, fallback))
        branch.estimate = program.ratio
        if branch.upper <= self.lower:
            return
        wanted = program.wanted()
        for node, step in wanted:
            node.grow(step)
        branch.size += len(wanted)
        if not wanted or branch.size > 1.3 * branch.size_at_last_try:
            branch.size_at_last_try = branch.size
            # With nothing to grow and no better inputs, the floats were too coarse.
            branch.stuck = not self._raise_lower(branch.root) and not wanted

    def _raise_lower(self, root: Node) -> bool:
        program = Program(root, self.budget)
        if program.ratio < self.lower + _CLOSE or not (weights := program.weights()):
            return False
        if (ratio := forced_ratio(root, weights)) <= self.lower:
            return False
        self.lower, self.weights = ratio, weights
        return True
