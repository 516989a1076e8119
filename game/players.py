"""The two plug-in interfaces."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Any, TypeVar

from .board import Board, BoardView
from .coins import GameStream, hand_over
from .piece import Piece
from .rules import Rules

Edge = tuple[int, int]
Adversary = Callable[..., Iterable[Edge]]
_A = TypeVar("_A", bound=Adversary)


class AnyAlgorithm:
    """What the algorithms of both models share."""

    deterministic: bool = False
    """Set to True to declare that the algorithm's moves never depend on `rng`."""

    rng = GameStream()
    """The game's `random.Random`, the one that `start` receives. A class may set its own."""

    def supports(self, servers: int, k: int, epsilon: Fraction) -> bool:
        """Override to declare the sizes it is meant for. Others are refused, and not fuzzed."""
        return True

    def start(self, board: Any, rng: Random) -> None:
        hand_over(self, rng)

    def serve(self, board: Any, first: Any, second: Any, /) -> None:
        raise NotImplementedError

    def invariant(self, board: Any) -> bool | None:
        return None

    def report(self) -> Mapping[str, Any]:
        """Figures to keep in the result, as JSON-like data. Called once, after the last edge."""
        return {}


class Algorithm(AnyAlgorithm):
    """An online algorithm for the learning model. Options become arguments of the constructor."""

    def start(self, board: Board, rng: Random) -> None:
        """Called once, before the first edge. `rng` is the algorithm's only source of chance."""
        super().start(board, rng)

    def serve(self, board: Board, small: Piece, large: Piece) -> None:
        """Put both pieces on one server, and leave no server above `board.capacity`."""
        raise NotImplementedError(f"{type(self).__name__} must define serve(board, small, large)")

    def invariant(self, board: BoardView) -> bool | None:
        """The fuzzer calls this after each step. Return False, or fail an assertion, to object."""
        return None


def oblivious(adversary: _A) -> _A:
    """Declare an adversary oblivious. Its board then hides where the pieces are."""
    adversary.oblivious = True  # type: ignore[attr-defined]
    return adversary


def is_oblivious(adversary: Adversary) -> bool:
    return bool(_declared(adversary, "oblivious"))


@dataclass(frozen=True)
class Traits:
    """What the lab must know of one of its own adversaries. Use it as a decorator."""

    draws: bool = False
    """Its edges depend on `rng`."""
    narrow: bool = False
    """It aims at one weakness, so its games are a poor start for a search for others."""
    magnifiable: bool = True
    """Its game at a smaller size, played on blocks, may be worse than its game at this size."""
    finite: bool = False
    """It is sure to end, however many of its edges join nothing."""
    choices: Callable[[Rules], dict[str, list[Any]]] = lambda rules: {}
    """The values to try for options whose type does not tell."""
    inner: Callable[[Mapping[str, str]], str] | None = None
    """If it runs a player of its own: that one's spec, given the options."""

    def __call__(self, adversary: _A) -> _A:
        adversary._traits = self  # type: ignore[attr-defined]
        return adversary


_PLAIN = Traits()


def traits_of(adversary: Adversary) -> Traits:
    found = _declared(adversary, "_traits")
    return found if isinstance(found, Traits) else _PLAIN


def _declared(adversary: Adversary, name: str) -> object:
    inner = getattr(adversary, "func", adversary)  # options are bound with functools.partial
    return getattr(adversary, name, None) or getattr(inner, name, None)


def stream(seed: int, purpose: str) -> Random:
    """Independent streams from one seed: Random hashes a string seed with SHA-512."""
    return Random(f"partlab/{seed}/{purpose}")
