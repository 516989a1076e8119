from collections.abc import Mapping
from math import ceil
from random import Random
from typing import Any

from ..game.board import Board
from ..game.piece import Piece
from ..game.players import Algorithm
from ..game.rules import Rules
from .ceilings import VOTING_FACTOR, plurality_ceiling
from .majority_vote import reaches_new_level, vote
from .repack import repack
from .room import make_room

# The proof needs neither of these two. They make the ratio low in practice with few repackings.
_FIRST_REPACKING = 16  # times OPT's lower bound, or the slack: a lower cost is not worth one
_HEAVIER = 2  # a host up to this many times its guest's size may go to the guest instead


class Plurality(Algorithm):
    """Vote as majority-vote does, but repair an overload locally while that is affordable.

    Legal on every game that keeps the promise, and free when OPT is 0. Its ratio is at most
    ℓk(8⌊log₂k⌋ + 6)/(slack + 1) if `ceiling_guaranteed` (docs/proofs/ceilings.md).
    """

    deterministic = True

    def start(self, board: Board, rng: Random) -> None:
        self._ceiling = plurality_ceiling(Rules(board.servers, board.k, board.epsilon))
        self._voted = 0  # the moves that the votes have asked for
        # Vertices that lost their piece's last vote, by piece. OPT moves at least as many.
        self._outvoted: dict[int, int] = {}
        self._least_opt = 0
        self._cost_at_repacking = self._repackings = self._unproven = 0

    def serve(self, board: Board, small: Piece, large: Piece) -> None:
        target = self._target(small, large)
        guest, host = (large, small) if small.server == target else (small, large)
        if guest.server == target:
            return
        if host.server != target:
            self._voted += host.size
            board.move(host, target)
        self._voted += guest.size
        if _fits(board, guest, target):
            board.move(guest, target)
        elif self._must_repack(board):
            self._cost_at_repacking = board.cost
            self._repackings += 1
            self._unproven += not repack(board, small, large)
        elif host.size <= _HEAVIER * guest.size and _fits(board, host, guest.server):
            board.move(host, guest.server)
        else:
            make_room(board, guest, host)

    def _target(self, small: Piece, large: Piece) -> int:
        outvoted = self._outvoted.pop(small.vertex, 0) + self._outvoted.pop(large.vertex, 0)
        target = large.server
        if reaches_new_level(small, large):
            target, votes = vote(small, large)
            self._least_opt -= outvoted
            outvoted = small.size + large.size - votes
            self._least_opt += outvoted
        if outvoted:
            self._outvoted[large.vertex] = outvoted
        return target

    def _must_repack(self, board: Board) -> bool:
        b = board.capacity - board.k + 1
        least_opt = max(self._least_opt, ceil(b / 3))  # an overload proves the second
        if b * board.cost > VOTING_FACTOR * self._voted * least_opt:
            return True
        return board.cost >= max(2 * self._cost_at_repacking, _FIRST_REPACKING * max(b, least_opt))

    def report(self) -> Mapping[str, Any]:
        return {
            "repackings": self._repackings,
            "unproven_steps": self._unproven,
            "ceiling": ceil(100 * self._ceiling) / 100,
            "ceiling_guaranteed": not self._unproven,
        }


def _fits(board: Board, piece: Piece, server: int) -> bool:
    return board.load(server) + piece.size <= board.capacity
