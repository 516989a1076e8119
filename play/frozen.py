"""The edges that beat one algorithm, as an oblivious adversary for any other."""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from random import Random
from urllib.parse import unquote

from .. import algorithms
from ..adversary.doubling import doubling
from ..game.board import BlindView
from ..game.errors import OutOfRange
from ..game.players import Adversary, AnyAlgorithm, Edge, Traits, oblivious
from ..game.rules import Rules
from ..game.trace import Trace
from .games import play
from .plugins.names import PREFIX, unnamed
from .plugins.player import Player, own_adversary

_USUAL = "ilp-deterministic"


def make_frozen_doubling(load: Callable[[str], Player[AnyAlgorithm]]) -> Adversary:
    """The registry, which lists this adversary, hands in its own way to load an algorithm."""

    def record(spec: str, rules: Rules) -> Trace:
        return play(load(spec), own_adversary("doubling", doubling), rules, 0).trace

    remembered = lru_cache(maxsize=2)(record)

    @oblivious
    @Traits(inner=_against, magnifiable=False)
    def frozen_doubling(
        board: BlindView,
        rng: Random,
        against: str = _USUAL,
        epsilon: Fraction = Fraction(1, 8),
        rest: str = "",
    ) -> Iterator[Edge]:
        """The edges that doubling plays against one algorithm, recorded and played again.

        Oblivious. They are recorded at this `epsilon` and seed 0, whatever the game's are. If the
        algorithm's spec has commas, `rest` is what follows the first, with %2C for each other.
        """
        recording = remembered if against in algorithms.BUILT_IN else record  # a file may change
        spec = _against({"against": against, "rest": rest})
        try:
            return recording(spec, Rules.checked(board.servers, board.k, epsilon)).edges()
        except OutOfRange as refusal:  # the flag --epsilon does not reach the recording
            advice = str(refusal).replace("--epsilon ", "epsilon=")
            raise OutOfRange(f"frozen-doubling records at ε = {epsilon}, where {advice}") from None

    return frozen_doubling


def _against(options: Mapping[str, str]) -> str:
    parts = options.get("against", _USUAL), unquote(options.get("rest", ""))
    return ",".join(filter(None, parts))


def frozen_against(spec: str) -> str:
    """The spec of the edges that are recorded against this algorithm."""
    against, comma, rest = (spec := unnamed(spec)).partition(",")
    if comma and spec.startswith(PREFIX):  # half of a command may not parse
        against, rest = "", spec
    rest = rest.replace("%", "%25").replace(",", "%2C")
    return f"frozen-doubling,against={against}" + (f",rest={rest}" if rest else "")
