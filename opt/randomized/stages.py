"""The pieces after any merges, with their colors, and an algorithm that needs no more than that."""

from collections import defaultdict
from fractions import Fraction
from functools import cache
from itertools import permutations
from math import factorial

import numpy as np

from ..minimax.positions import Positions
from .steps import Array, Shape, Shapes, Transition


class Stages:
    """All stages, numbered shape by shape. A stage is a shape with its merged pieces' colors.

    `opt[shape][stage]` is its OPT, and `after[step][stage]` the stage that a step leads to.
    The game begins at stage 0 and placement 0 of the shape `start`.
    """

    def __init__(self, positions: Positions) -> None:
        self.positions = positions
        self.shapes: list[Shape] = []
        self.opt: dict[Shape, Array] = {}
        self.after: dict[Transition, Array] = {}
        self._units = [positions.type_of([(color, 1)]) for color in range(positions.servers)]
        self._numbers: dict[Shape, dict[tuple[int, ...], int]] = defaultdict(dict)
        self._opt = cache(lambda types: positions.opt(positions.position([types])))
        shapes = Shapes(positions.blind)
        servers, k = positions.servers, positions.k
        self.start = shapes.shape((), (k,) * servers, tuple(permutations(range(servers))))
        self.start.index(tuple(vertex // k for vertex in range(servers * k)))
        self._number(self.start, ())
        for shape in shapes.explore():
            self._add(shape)

    def _number(self, shape: Shape, types: tuple[int, ...]) -> int:
        numbers = self._numbers[shape]
        return numbers.setdefault(types, len(numbers))

    def _add(self, shape: Shape) -> None:
        self.shapes.append(shape)
        stages, units = self._numbers.pop(shape), self._units
        singles = [unit for unit, n in zip(units, shape.singles, strict=True) for _ in range(n)]
        self.opt[shape] = np.array([self._opt(tuple(sorted((*s, *singles)))) for s in stages])
        for step in shape.steps:
            self.positions.budget.spend(len(stages))
            following = [self._number(step.after, step.joined(units, types)) for types in stages]
            self.after[step] = np.array(following)


class Fallback:
    """The algorithm for wherever the tree of inputs has not been grown.

    It plays as if the adversary saw where the merged pieces are, and so it needs no history. Its
    `debt` is the most that it expects to pay from a placement on, less `ratio` times the rise in
    OPT. Debts are whole numbers, in units of 1/`scale`.
    """

    def __init__(self, stages: Stages, ratio: Fraction) -> None:
        self.stages, self.ratio = stages, ratio
        servers, k = stages.positions.servers, stages.positions.k
        # The totals of the steps along any input multiply to a divisor of this.
        self.scale = ratio.denominator * factorial(k) ** servers * factorial(servers)
        most = self.scale * (servers * k) ** 4 * factorial(servers)
        self._type = np.int64 if most < 2**63 else object
        self._debts: dict[Shape, Array] = {}
        for shape in reversed(stages.shapes):
            opt = stages.opt[shape]
            debts = np.zeros((len(opt), len(shape.placements)), self._type)
            for step in shape.steps:
                stages.positions.budget.spend(1)
                after = stages.after[step]
                rise = (stages.opt[step.after][after] - opt).astype(self._type)[:, None]
                debts = np.maximum(debts, self.debt(step, after) - rise * int(ratio * self.scale))
            self._debts[shape] = debts

    def debt(self, step: Transition, after: Array | int) -> Array:
        """For each placement, the price of this step and the debt after it, in expectation."""
        totals = self._debts[step.after][after][..., step.target]
        totals = totals + step.price.astype(self._type) * self.scale
        best = np.minimum.reduceat(totals, step.first_reply, axis=-1)
        summed = np.add.reduceat(best[..., step.situation] * step.ways, step.first_way, axis=-1)
        return np.asarray(-(-summed // step.total))
