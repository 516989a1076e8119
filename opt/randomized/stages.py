"""The pieces after any merges, with their colors, and an algorithm that needs no more than that."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, permutations
from math import factorial
from typing import NamedTuple

import numpy as np

from ..minimax.positions import Positions
from .steps import Array, Shape, Shapes, Step


class Opening(NamedTuple):
    """Merges within the colors. No lazy algorithm moves, so their order does not matter.

    `colors` gives the color of each merged piece, and `home` numbers the initial placement.
    """

    shape: Shape
    stage: int
    home: int
    colors: tuple[int, ...]


class Stages:
    """A stage is a shape with the colors of its merged pieces. They are numbered shape by shape.

    `opt[shape][stage]` is its OPT, and `after[step][stage]` the stage that a step leads to.
    """

    def __init__(self, positions: Positions) -> None:
        self.positions = positions
        self.shapes: list[Shape] = []
        self.opt: dict[Shape, Array] = {}
        self.after: dict[Step, Array] = {}
        self._units = [positions.type_of([(color, 1)]) for color in range(positions.servers)]
        self._numbers: dict[Shape, dict[tuple[int, ...], int]] = defaultdict(dict)
        self._opt = cache(lambda types: positions.opt(positions.position([types])))
        shapes = Shapes(positions.blind)
        self.openings = list(self._openings(shapes))
        for shape in shapes.explore():
            self._add(shape)

    def _openings(self, shapes: Shapes) -> Iterator[Opening]:
        servers, k = self.positions.servers, self.positions.k
        for sizes in combinations_with_replacement(list(_merged_sizes(k, k)), servers):
            pieces = sorted((size, color) for color, here in enumerate(sizes) for size in here)
            colors = tuple(color for _, color in pieces)
            singles = tuple(k - sum(here) for here in sizes)
            renamings = (n for n in permutations(range(servers)) if all(n[c] == c for c in colors))
            shape = shapes.shape(tuple(size for size, _ in pieces), singles, tuple(renamings))
            home = colors + tuple(c for c, count in enumerate(singles) for _ in range(count))
            stage = self._number(shape, tuple(size * self._units[c] for size, c in pieces))
            yield Opening(shape, stage, shape.index(home), colors)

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
            following = []
            for types in stages:
                rest = [t for name, t in enumerate(types, len(units)) if name not in step.pair]
                rest.insert(step.slot, sum((*units, *types)[name] for name in step.pair))
                following.append(self._number(step.after, tuple(rest)))
            self.after[step] = np.array(following)


def _merged_sizes(room: int, largest: int) -> Iterator[tuple[int, ...]]:
    yield ()
    for size in range(2, min(room, largest) + 1):
        for rest in _merged_sizes(room - size, size):
            yield size, *rest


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

    def debt(self, step: Step, after: Array | int) -> Array:
        """For each placement, the price of this step and the debt after it, in expectation."""
        totals = self._debts[step.after][after][..., step.target]
        totals = totals + step.price.astype(self._type) * self.scale
        best = np.minimum.reduceat(totals, step.first_reply, axis=-1)
        summed = np.add.reduceat(best[..., step.situation] * step.ways, step.first_way, axis=-1)
        return np.asarray(-(-summed // step.total))
