from collections import Counter

from ..game.board import Board
from ..game.piece import Piece
from .nearest_initial import NearestInitial


class MajorityVote(NearestInitial):
    """Smaller to larger; to the majority server at each power of two; on overload, repack.

    After Henzinger, Neumann and Schmid (2019), from second-hand accounts. No bound is claimed.
    """

    def serve(self, board: Board, small: Piece, large: Piece) -> None:
        target = large.server
        if (small.size + large.size).bit_length() > large.size.bit_length():
            colors = Counter(small.colors) + Counter(large.colors)
            target = max(colors, key=lambda color: (colors[color], color == target, -color))
        board.move(small, target)
        board.move(large, target)
        if board.load(target) > board.capacity:
            self._repack(board, small, large)
