"""A built-in adversary's game at a smaller k, played on blocks."""

from collections.abc import Iterator
from functools import partial
from random import Random

from ..adversary import BUILT_IN
from ..adversary.blocks import Blocks
from ..adversary.magnify import on_blocks
from ..game.board import BoardView
from ..game.errors import OutOfRange
from ..game.players import Edge, Traits
from ..game.rules import Rules
from ..support.errors import InputError
from .plugins.options import convert


@Traits(narrow=True, magnifiable=False)
def magnified(
    board: BoardView, rng: Random, inner: str = "chase", by: int = 2, **options: str
) -> Iterator[Edge]:
    """Play another built-in at the size k/by, with a block of `by` vertices for each vertex.

    Adaptive. Further options go to `inner`. An algorithm that treats blocks as it treats vertices
    has the same ratio as in the small game.
    """
    if inner not in BUILT_IN:
        raise InputError(f"magnified's inner must be one of {', '.join(BUILT_IN)}; got {inner!r}")
    if not 1 <= by <= board.k:
        raise OutOfRange(f"magnified needs 1 ≤ by ≤ k; got by = {by} and k = {board.k}")
    blocks = Blocks(Rules(board.servers, board.k, board.epsilon), board.k // by, by)
    adversary = partial(BUILT_IN[inner], **convert(inner, BUILT_IN[inner], options))
    try:
        yield from on_blocks(adversary, blocks, board, rng)
    except OutOfRange as refusal:
        small = f"k = {blocks.small.k} and ε = {blocks.small.epsilon}"
        raise OutOfRange(
            f"magnified plays a small game, at {small}. For that one, {refusal}"
        ) from None
