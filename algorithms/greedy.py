from ..game.board import Board
from ..game.piece import Piece
from ..game.players import Algorithm
from .room import make_room


class Greedy(Algorithm):
    """Smaller to larger if it fits, else the other way, else evict little.

    Legal on every game that keeps the promise, ε = 0 included. No ratio is claimed.
    """

    deterministic = True

    def serve(self, board: Board, small: Piece, large: Piece) -> None:
        origin, target = small.server, large.server
        if origin == target:
            return
        capacity = board.capacity
        if board.load(target) + small.size <= capacity:
            board.move(small, target)
        elif board.load(origin) + large.size <= capacity:
            board.move(large, origin)
        else:
            make_room(board, small, large)
