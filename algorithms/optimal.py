from random import Random

from ..game.board import Board
from ..game.errors import DoesNotPack
from ..game.piece import Piece
from ..game.players import Algorithm
from ..opt.minimax.value import check_playable, solved


class Optimal(Algorithm):
    """The best deterministic algorithm, found by minimax. Its ratio never exceeds the game's value.

    For tiny sizes only. `large` allows all that `solve` does, which may take minutes.
    """

    deterministic = True

    def __init__(self, large: bool = False) -> None:
        self._large = large

    def start(self, board: Board, rng: Random) -> None:
        check_playable(board.servers, board.k, self._large)
        self._positions, game = solved(board.servers, board.k, board.capacity)
        self._search = game.holding

    def serve(self, board: Board, small: Piece, large: Piece) -> None:
        search, positions = self._search, self._positions
        assert search is not None

        def item(piece: Piece) -> tuple[int, int]:
            return piece.server, positions.type_of(piece.colors.items())

        position, merge = positions.on_board(board), (item(small), item(large))
        if not positions.keeps_promise(position, merge):
            raise DoesNotPack("this edge breaks the promise")
        answer = next(
            answer
            for answer in positions.answers(position, merge)
            if not search.wins(
                search.graph.after(position, merge, answer), board.cost + answer.cost
            )
        )
        others = [
            p for s in range(board.servers) for p in board.pieces(s) if p not in (small, large)
        ]
        for wanted, target in answer.moves:
            piece = next(piece for piece in others if item(piece) == wanted)
            others.remove(piece)
            board.move(piece, target)
        board.move(small, answer.server)
        board.move(large, answer.server)
