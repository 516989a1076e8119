from collections.abc import Generator
from itertools import cycle, islice
from random import Random
from typing import Any

from ...game.errors import OutOfRange
from ...game.general.board import GeneralBlindView
from ...game.players import Edge, Traits, oblivious
from ..ranges import need_servers, refusal

_GROUP = 4  # the vertices that are requested, which must fit on one server


@oblivious
@Traits(magnifiable=False, narrow=True)
def trickle(
    board: GeneralBlindView, rng: Random, gap: int = 8
) -> Generator[Edge, None, dict[str, Any]]:
    """Two busy pairs on two servers, with a rare request between them.

    Oblivious. Needs ℓ ≥ 2 and k ≥ 4. Before each request between the pairs, each pair is requested
    `gap` times. OPT joins them at once, and pays at most 4α + 1. An algorithm that forgets old
    requests may never join them, and then its ratio grows with the length of the game.
    """
    k = board.k
    if k < _GROUP:
        raise refusal("trickle", board, 2, f"needs k ≥ {_GROUP}; got {k}", ({"-k": _GROUP},))
    need_servers("trickle", board, 2)
    if gap < 0:
        raise OutOfRange(f"trickle needs gap ≥ 0; got {gap}. The nearest valid: gap=0")
    period = [(0, 1), (k, k + 1)] * min(gap, board.requests) + [(0, k)]
    yield from islice(cycle(period), board.requests)
    return {"schedule": [(1, 2, 1), (1, 3, 1), (1, k, 0), (1, k + 1, 0)]}
