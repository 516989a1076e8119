from ..game.board import Board
from ..game.piece import Piece
from .nearest_initial import NearestInitial


class MajorityVote(NearestInitial):
    """Smaller to larger; to the majority server at each power of two; on overload, repack.

    After Henzinger, Neumann and Schmid (2019). Its ratio is at most 8ℓk⌊log₂k⌋/(slack + 1) if
    `unproven_steps` is 0 (docs/proofs/ceilings.md). It solves OPT at every overload, which is slow.
    """

    def serve(self, board: Board, small: Piece, large: Piece) -> None:
        target = vote(small, large)[0] if reaches_new_level(small, large) else large.server
        board.move(small, target)
        board.move(large, target)
        if board.load(target) > board.capacity:
            self._repack(board, small, large)


def reaches_new_level(small: Piece, large: Piece) -> bool:
    """Whether the merged piece's size has passed a power of two that `large` has not."""
    return (small.size + large.size).bit_length() > large.size.bit_length()


def vote(small: Piece, large: Piece) -> tuple[int, int]:
    """The merged piece's commonest color, and its count. A tie goes to `large`'s server."""
    colors = dict(large.colors)
    for color, count in small.colors.items():
        colors[color] = colors.get(color, 0) + count
    most = max(colors.values())
    if colors.get(large.server) == most:
        return large.server, most
    return min(color for color, count in colors.items() if count == most), most
