"""The ratio that each construction forces, over a range of ℓ and of k, beside its proven floor."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from partlab.adversary.floors import FLOORS
from partlab.algorithms import BUILT_IN
from partlab.experiments.results import Ratio, ratio_of
from partlab.experiments.runs import duel
from partlab.game.referee import Progress
from partlab.game.rules import Rules

_CURVES = [
    ("doubling", [(servers, 64) for servers in (4, 8, 16, 32)], 1),
    ("doubling", [(8, k) for k in (64, 256, 1024, 4096)], 1),
    ("yao-servers", [(servers, 8) for servers in (4, 16, 64)], 100),
    ("yao-servers", [(8, k) for k in (8, 32, 128)], 100),
    ("yao-matching", [(servers, 32) for servers in (4, 8, 16)], 5),
    ("yao-matching", [(4, k) for k in (16, 64, 256, 1024)], 5),
]


@dataclass(frozen=True)
class Point:
    adversary: str
    servers: int
    k: int
    games: int
    floor: Fraction
    ratios: tuple[tuple[str, Ratio], ...]


def reproduce(
    algorithms: Sequence[str] = (), *, quick: bool = False, progress: Progress | None = None
) -> tuple[tuple[Point, ...], ...]:
    """One tuple of points for each curve. A ratio is total cost over total OPT."""
    curves = []
    for done, (adversary, sizes, seeds) in enumerate(_CURVES):
        if progress:
            progress("playing", done, len(_CURVES))
        points = []
        for servers, k in sizes[: 2 if quick else None]:
            ratios = []
            for algorithm in (*BUILT_IN, *algorithms):
                games = [duel(algorithm, adversary, servers, k, seed=seed) for seed in range(seeds)]
                cost, opt = sum(g.cost for g in games), sum(g.opt.lower for g in games)
                ratios.append((algorithm, ratio_of(cost, opt)))
            floor = FLOORS[adversary](Rules.checked(servers, k))
            points.append(Point(adversary, servers, k, seeds, floor, tuple(ratios)))
        curves.append(tuple(points))
    return tuple(curves)
