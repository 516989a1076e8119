from collections.abc import Iterator
from random import Random

from ..game.board import BoardView
from ..game.players import Edge, Traits
from .endgame import join
from .ranges import need_seed


@Traits(narrow=True)
def tug(board: BoardView, rng: Random, m: int = 1) -> Iterator[Edge]:
    """Let the algorithm place a piece of two colors, then feed it the color that it did not choose.

    Adaptive. Needs ℓ ≥ 2 and k ≥ 2m. OPT is 2m, and an algorithm that never takes the piece to
    the other server pays about k or more.
    """
    need_seed("tug", board, m)
    k = board.k
    yield from join(range(m))
    yield from join(range(k, k + m))
    yield 0, k
    color = 1 if board.piece(0).server == 0 else 0
    for vertex in range(color * k + m, (color + 1) * k - m):
        yield vertex, 0
