"""A player that is ready to play."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Generic, TypeVar

from ...game.players import Adversary, AnyAlgorithm, Edge, Traits, oblivious
from ...game.rules import Rules
from .neighbours import Neighbours

AlgorithmSpec = str | Callable[[], AnyAlgorithm] | type[AnyAlgorithm] | AnyAlgorithm
AdversarySpec = str | Adversary
_T = TypeVar("_T", covariant=True)


@dataclass(frozen=True)
class Player(Generic[_T]):
    """An algorithm or an adversary whose code is loaded. `make` gives it for one game."""

    name: str
    make: Callable[[], _T]
    spec: str | None = None
    """The text that it was loaded from, if any."""
    built_in: bool = False
    """It runs no code of a user's."""
    from_file: bool = False
    """Loading it again runs its file again, and so resets that file's globals."""
    drew_at_load: bool = False
    """Its code drew from a global generator while it was loaded."""
    neighbours: Neighbours | None = None
    """The modules beside its file."""
    keeper: object = None
    """The object that outlives its games, and so may carry something from one to the next."""
    ceiling: Callable[[Rules], Fraction] | None = None
    """The proven bound on its ratio."""
    model: str | None = None
    """The name of the one model that it can play, if that is known."""
    general: "Player[_T] | None" = None
    """What stands in for it in the general model, where one spec names a player in each."""


def own_adversary(name: str, adversary: Adversary) -> Player[Adversary]:
    """An adversary that the lab has put together itself."""
    return Player(name, lambda: adversary, built_in=True)


def fixed_edges(name: str, edges: Callable[[], Iterable[Edge]]) -> Player[Adversary]:
    """The adversary that plays these edges, whatever the algorithm does."""
    return own_adversary(name, Traits(finite=True)(oblivious(lambda *_: edges())))


def is_several(players: Any) -> bool:
    return isinstance(players, Iterable) and not (
        isinstance(players, str | AnyAlgorithm) or callable(players)
    )


def as_list(players: Any) -> list[Any]:
    """One player, or several."""
    return list(players) if is_several(players) else [players]
