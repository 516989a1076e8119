"""The wrapper through which the fuzzer counts and limits an algorithm's steps."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from random import Random
from typing import Any

from ....game.board import Board
from ....game.general.board import GeneralBoard
from ....game.general.players import GeneralAlgorithm
from ....game.general.rules import GeneralRules
from ....game.piece import Piece
from ....game.players import Algorithm, AnyAlgorithm
from ....game.rules import Rules


class Watched(AnyAlgorithm):
    """An algorithm whose steps are counted, and whose every call goes through `limited`."""

    def __init__(self, limited: Callable[..., Any], make: Callable[[], AnyAlgorithm]) -> None:
        self._limited, self._make = limited, make
        self.steps = self.forced_evictions = 0

    def supports(self, servers: int, k: int, epsilon: Fraction) -> bool:
        self.inner: AnyAlgorithm = self._limited(self._make)  # here the referee can blame it
        return bool(self._limited(self.inner.supports, servers, k, epsilon))

    def start(self, board: Any, rng: Random) -> None:
        self._limited(self.inner.start, board, rng)

    def report(self) -> Any:
        return self._limited(self.inner.report)


class _WatchedLearning(Watched, Algorithm):
    def serve(self, board: Board, small: Piece, large: Piece) -> None:
        self.steps += 1
        if small.server != large.server:
            lightest = min(
                board.load(large.server) + small.size, board.load(small.server) + large.size
            )
            self.forced_evictions += lightest > board.capacity
        self._limited(self.inner.serve, board, small, large)


class _WatchedGeneral(Watched, GeneralAlgorithm):
    def serve(self, board: GeneralBoard, u: int, v: int) -> None:
        self.steps += 1
        self._limited(self.inner.serve, board, u, v)


def watch(rules: Rules, limited: Callable[..., Any], make: Callable[[], AnyAlgorithm]) -> Watched:
    return (_WatchedGeneral if isinstance(rules, GeneralRules) else _WatchedLearning)(limited, make)
