"""The edges that beat one algorithm, as an oblivious adversary for any other."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from random import Random

from ... import algorithms
from ...adversary.doubling import doubling
from ...game.board import BlindView
from ...game.players import Edge, oblivious
from ...game.referee import Referee
from ...game.rules import Rules
from ...game.trace import Trace
from ...opt.offline.optimum import Solver
from .external import release
from .lookup import make_algorithm


@oblivious
def frozen_doubling(
    board: BlindView,
    rng: Random,
    against: str = "ilp-deterministic",
    epsilon: Fraction = Fraction(1, 8),
) -> Iterator[Edge]:
    """The edges that doubling plays against one algorithm, recorded and played again.

    Oblivious. They are recorded at this `epsilon` and seed 0, whatever the game's are.
    """
    record = _remembered if against in algorithms.BUILT_IN else _record  # a file may change
    return record(against, board.servers, board.k, epsilon).edges()


def _record(against: str, servers: int, k: int, epsilon: Fraction) -> Trace:
    rules, algorithm = Rules.checked(servers, k, epsilon), make_algorithm(against)
    about = {"algorithm": against, "adversary": "doubling", "seed": 0}
    try:
        return Referee(rules, Solver(servers, k), about, None).play(algorithm, doubling, 0).trace
    finally:
        release(algorithm)


_remembered = lru_cache(maxsize=2)(_record)
