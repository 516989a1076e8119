"""The two oblivious lower bounds of Section 7.2."""

from collections.abc import Generator, Iterator
from random import Random

from ..game.board import BlindView
from ..game.players import Edge, Traits, oblivious
from .endgame import SPECIAL_COLORS, final_merges, join, special_piece
from .ranges import need_room, need_servers, refusal


@oblivious
@Traits(draws=True)
def yao_servers(board: BlindView, rng: Random) -> Generator[Edge, None, dict[str, int]]:
    """Finish the servers in random order while a special piece keeps one split (Proposition 31).

    Oblivious. Needs ℓ ≥ 3 and k > 6e, where e is the slack rounded up to a power of two.
    OPT is 8e or 12e. Where 2e divides k, every legal algorithm's expected cost is at least
    e(12H_ℓ − 34/3 + 12/ℓ) (docs/proofs/floors.md).
    """
    k, e = board.k, need_room("yao-servers", board, lambda e: 6 * e + 1)
    blocks = []  # for each color; the last block is smaller if 2e does not divide k
    for color in range(board.servers):
        starts = list(range(color * k, (color + 1) * k, 2 * e))
        for start in starts:
            yield from join(range(start, min(start + 2 * e, (color + 1) * k)))
        blocks.append(starts[1:] if color in SPECIAL_COLORS else starts)
    yield from special_piece(k)

    *order, last = rng.sample(range(board.servers), board.servers)
    spared = []
    for color in order:
        if color not in SPECIAL_COLORS:
            spared.append((blocks[color].pop(rng.randrange(k // (2 * e))), blocks[color][0]))
        yield from join(blocks[color])
    yield from final_merges(last, blocks[last], 1, k)
    yield from spared
    return {"e": e, "last_color": last}


@oblivious
@Traits(draws=True)
def yao_matching(board: BlindView, rng: Random) -> Iterator[Edge]:
    """In each of log₂k rounds, merge the pieces along a random perfect matching (Proposition 32).

    Oblivious. Needs ℓ ≥ 2, and k a power of two from 2 up.
    """
    k = board.k
    if k < 2 or k & (k - 1):
        below = 1 << k.bit_length() - 1
        problem = f"needs k to be a power of two from 2 up; got k = {k}"
        fixes = [{"-k": n} for n in (below, 2 * below) if n > 1]
        raise refusal("yao-matching", board, 2, problem, fixes)
    need_servers("yao-matching", board, 2)
    pieces = list(range(board.servers * k))
    while len(pieces) > board.servers:
        rng.shuffle(pieces)
        yield from zip(pieces[::2], pieces[1::2], strict=True)
        pieces = pieces[::2]
