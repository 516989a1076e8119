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
    yield from opening(k, k)
    singles = (board.servers - 1) * k - 1
    edges = forced_swaps(board, 1)
    while singles >= board.servers + 2:
        edge = next(edges)
        singles -= sum(board.piece(vertex).size == 1 for vertex in edge)
        yield edge


def opening(k: int, count: int) -> Iterator[Edge]:
    """With `count` blocks to a color: join all but one of color 0, and that one to color 1."""
    *first, last = range(0, k // count * count, k // count)
    yield from join(first)
    yield last, k


def head(color: int, k: int, size: int) -> int:
    """The start of the color's first block, not counting the one that `opening` takes from 1."""
    return color * k + size * (color == 1)


def forced_swaps(board: BoardView, size: int) -> Iterator[Edge]:
    """Join the block beside vertex 0 to its color's growing piece. The caller says how often."""
    k = board.k
    growing: dict[int, int] = {}
    while True:
        large = board.piece(0)
        (vertex,) = (p.vertex for p in board.pieces(large.server) if p is not large)
        first = head(vertex // k, k, size)
        yield vertex, growing.setdefault(vertex // k, first + size * (vertex == first))
