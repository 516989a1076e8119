from collections.abc import Iterator
from random import Random

from ..game.board import BlindView
from ..game.players import Edge, Traits, oblivious
from .endgame import join
from .ranges import need_seed


@oblivious
@Traits(narrow=True)
def seed_swap(board: BlindView, rng: Random, m: int = 2) -> Iterator[Edge]:
    """Grow two pieces from seeds of m vertices, each with the color of the other's server.

    Oblivious. Needs ℓ ≥ 2 and k ≥ 2m. OPT is 2m: it swaps the seeds. An algorithm that always
    moves the smaller piece swaps everything else instead.
    """
    need_seed("seed-swap", board, m)
    k = board.k
    p, q = k, 0
    yield from join(range(p, p + m))
    yield from join(range(q, q + m))
    for i in range(m, k):
        yield i, p
        yield k + i, q
