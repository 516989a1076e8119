"""The edges that beat one algorithm, as an oblivious adversary for any other."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from random import Random

from partlab import algorithms
from partlab.game.board import BlindView
from partlab.game.players import Edge, oblivious
from partlab.game.trace import Trace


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
    from partlab.experiments.runs import duel  # which needs the registry that holds this adversary

    return duel(against, "doubling", servers, k, epsilon=epsilon).trace


_remembered = lru_cache(maxsize=2)(_record)
