from collections.abc import Mapping
from typing import Any

from ..game.board import Board
from ..game.piece import Piece
from ..game.players import Algorithm
from .repack import repack


class NearestInitial(Algorithm):
    """When an edge joins two servers, move to the exact packing nearest the initial placement.

    Pacut, Parham and Schmid's perfect partition learner. It uses no slack. Its ratio is at most
    2(kℓ − 1) if `unproven_steps` is 0, since each step joins two packings that cost at most OPT.
    """

    deterministic = True

    def __init__(self) -> None:
        self._repackings = self._unproven = 0

    def serve(self, board: Board, small: Piece, large: Piece) -> None:
        if small.server != large.server:
            self._repack(board, small, large)

    def report(self) -> Mapping[str, Any]:
        return {"repackings": self._repackings, "unproven_steps": self._unproven}

    def _repack(self, board: Board, small: Piece, large: Piece) -> None:
        self._repackings += 1
        self._unproven += not repack(board, small, large)
