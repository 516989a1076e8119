"""The edges that beat one algorithm, as an oblivious adversary for any other."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from random import Random
from urllib.parse import unquote

from ... import algorithms
from ...adversary.doubling import doubling
from ...game.board import BlindView
from ...game.errors import OutOfRange
from ...game.players import Edge, oblivious
from ...game.referee import Referee
from ...game.rules import Rules
from ...game.trace import Trace
from ...opt.offline.optimum import Solver
from .external import PREFIX, release
from .lookup import make_algorithm
from .names import unnamed


@oblivious
def frozen_doubling(
    board: BlindView,
    rng: Random,
    against: str = "ilp-deterministic",
    epsilon: Fraction = Fraction(1, 8),
    rest: str = "",
) -> Iterator[Edge]:
    """The edges that doubling plays against one algorithm, recorded and played again.

    Oblivious. They are recorded at this `epsilon` and seed 0, whatever the game's are. If the
    algorithm's spec has commas, `rest` is what follows the first, with %2C for each further one.
    """
    record = _remembered if against in algorithms.BUILT_IN else _record  # a file may change
    spec = ",".join(filter(None, [against, unquote(rest)]))
    try:
        return record(spec, board.servers, board.k, epsilon).edges()
    except OutOfRange as refusal:  # the flag --epsilon does not reach the recording
        advice = str(refusal).replace("--epsilon ", "epsilon=")
        raise OutOfRange(f"frozen-doubling records at ε = {epsilon}, where {advice}") from None


def frozen_against(spec: str) -> str:
    """The spec of the edges that are recorded against this algorithm."""
    against, comma, rest = (spec := unnamed(spec)).partition(",")
    if comma and spec.startswith(PREFIX):  # half of a command may not parse
        against, rest = "", spec
    rest = rest.replace("%", "%25").replace(",", "%2C")
    return f"frozen-doubling,against={against}" + f",rest={rest}" * bool(rest)


def _record(against: str, servers: int, k: int, epsilon: Fraction) -> Trace:
    rules, algorithm = Rules.checked(servers, k, epsilon), make_algorithm(against)
    about = {"algorithm": against, "adversary": "doubling", "seed": 0}
    try:
        return Referee(rules, Solver(servers, k), about, None).play(algorithm, doubling, 0).trace
    finally:
        release(algorithm)


_remembered = lru_cache(maxsize=2)(_record)
