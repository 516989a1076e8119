"""How an algorithm comes by `self.rng`.

The referee stores nothing on the algorithm. It names the stream of the game in progress, and
`self.rng` looks that up. So it also reaches an algorithm that is frozen or wrapped in another,
never replaces an `rng` of the class's own, and is not left over for the next game.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from random import Random
from typing import Any

_current: ContextVar[Random | None] = ContextVar("coins", default=None)
_HANDED = "_handed_rng"


@contextmanager
def playing_with(coins: Random) -> Iterator[None]:
    token = _current.set(coins)
    try:
        yield
    finally:
        _current.reset(token)


def hand_over(algorithm: object, rng: Random) -> None:
    """Keep a stream that is not the game's, as when one algorithm starts another with its own."""
    if rng is not _current.get():
        vars(algorithm)[_HANDED] = rng
    else:
        vars(algorithm).pop(_HANDED, None)


class GameStream:
    """The attribute `rng`. It has no `__set__`, so whatever is assigned takes its place."""

    def __set_name__(self, owner: type[Any], name: str) -> None:
        self._owner = owner

    def __get__(self, algorithm: Any, cls: type[Any]) -> Random:
        # A base class that is listed after Algorithm may have an rng too.
        later = super(self._owner, cls if algorithm is None else algorithm)
        rng: Random | None = getattr(later, "rng", None)
        if rng is None and algorithm is not None:
            rng = vars(algorithm).get(_HANDED) or _current.get()
        if rng is None:
            raise AttributeError("self.rng exists only during a game: use it in start or serve")
        return rng
