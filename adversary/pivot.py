from collections.abc import Iterator
from random import Random

from ..game.board import BoardView
from ..game.players import Edge
from .endgame import join
from .ranges import need_servers, refusal


def pivot(board: BoardView, rng: Random) -> Iterator[Edge]:
    """Keep taking away the one single vertex that fits beside a block of k − 1.

    Pacut, Parham and Schmid's Ω(kℓ) bound. Adaptive. Needs no slack, ℓ ≥ 2 and k ≥ 3.
    OPT is at most 4, and every legal algorithm pays at least 2((k − 2)(ℓ − 1) − 2).
    """
    k = board.k
    if k < 3 or board.capacity > k:
        problem = f"needs k ≥ 3 and no slack; got k = {k} and capacity {board.capacity}"
        epsilon = board.epsilon if board.epsilon * max(k, 3) < 1 else 0
        raise refusal("pivot", board, 2, problem, [{"-k": max(k, 3), "--epsilon": epsilon}])
    need_servers("pivot", board, 2)
    yield from join(range(k - 1))
    yield k - 1, k
    singles = (board.servers - 1) * k - 1
    growing: dict[int, int] = {}
    while singles >= board.servers + 2:
        vertex = board.pieces(board.piece(0).server, size=1)[0].vertex
        color = vertex // k
        if color not in growing:
            own = range(color * k, (color + 1) * k)
            growing[color] = next(v for v in own if v != vertex and board.piece(v).size == 1)
            singles -= 1
        singles -= 1
        yield vertex, growing[color]
