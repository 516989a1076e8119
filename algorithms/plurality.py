import os
from collections.abc import Mapping
from random import Random
from typing import Any

from ..game.board import Board
from ..game.piece import Piece
from ..game.players import Algorithm
from .majority_vote import reaches_new_level, vote
from .repack import repack
from .room import make_room

A, G, MANY, FIRST = map(float, os.environ.get("P", "8,2,16,0").split(","))


class Plurality(Algorithm):
    """x"""

    deterministic = True

    def start(self, board: Board, rng: Random) -> None:
        self._overload = board.capacity - board.k + 1
        self._voted = 0
        self._outvoted: dict[int, int] = {}
        self._least_opt = 0
        self._repack_at = FIRST * self._overload
        self._repackings = self._unproven = 0

    def serve(self, board: Board, small: Piece, large: Piece) -> None:
        target = self._target(small, large)
        guest, host = (large, small) if small.server == target else (small, large)
        if host.server != target:
            self._voted += host.size
            board.move(host, target)
        if guest.server == target:
            return
        self._voted += guest.size
        if board.load(target) + guest.size <= board.capacity or self._may_repair(board.cost):
            make_room(board, guest, host)
        else:
            self._repackings += 1
            self._unproven += not repack(board, small, large)
            self._repack_at = G * board.cost

    def _target(self, small: Piece, large: Piece) -> int:
        outvoted = self._outvoted.pop(small.vertex, 0) + self._outvoted.pop(large.vertex, 0)
        target = large.server
        if reaches_new_level(small, large):
            target, votes = vote(small, large)
            self._least_opt += small.size + large.size - votes - outvoted
            outvoted = small.size + large.size - votes
        if outvoted:
            self._outvoted[large.vertex] = outvoted
        return target

    def _may_repair(self, cost: int) -> bool:
        b = self._overload
        if 3 * b * cost > A * self._voted * max(b, 3 * self._least_opt):
            return False
        return cost < max(self._repack_at, MANY * max(b, self._least_opt))

    def report(self) -> Mapping[str, Any]:
        return {"repackings": self._repackings, "unproven_steps": self._unproven}
