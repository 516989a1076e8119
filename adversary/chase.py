from collections.abc import Iterator
from random import Random
from typing import Literal

from ..game.board import BoardView
from ..game.players import Edge
from .kit import Kit
from .ranges import changed, need_servers, refusal


def chase(
    board: BoardView, rng: Random, m: int | None = None, mix: Literal["all", "two"] = "all"
) -> Iterator[Edge]:
    """Mix a piece that brings m foreign vertices to any server, and join whatever it displaces.

    Adaptive. Needs ℓ ≥ 2 and 1 ≤ m ≤ k − k/j, where the piece has j colors: `all` or `two`. By
    default m is the slack plus 1. OPT is at most 2m + 2, or 4m with two colors. With the defaults,
    every legal algorithm pays nearly ℓ(k − m) (docs/proofs/floors.md).
    """
    k, colors = max(2, board.k), max(2, board.servers) if mix == "all" else 2
    most = k * (colors - 1) // colors
    valid = None if m is None else min(max(m, 1), most)
    if (options := changed(m=(m, valid))) or k > board.k:
        got = f"{'' if m is None else f'm = {m} and '}k = {board.k}"
        problem = f"needs 1 ≤ m ≤ k − k/{colors}; got {got}"
        raise refusal("chase", board, 2, problem, [{"-k": k, **options}])
    need_servers("chase", board, 2)
    m = min(board.capacity - k + 1, most) if m is None else m
    yield from Kit(board).chase(m, foreign=m, colors=colors)
