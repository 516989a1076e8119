from collections.abc import Iterator
from math import comb, isqrt
from random import Random

from ..game.board import BlindView
from ..game.players import Edge, oblivious
from .endgame import SPECIAL_COLORS, join, special_piece
from .ranges import need_room


@oblivious
def staircase(board: BlindView, rng: Random) -> Iterator[Edge]:
    """Make each color a little coarser than the last, then finish them from the finest up.

    Oblivious, with no chance in it. Needs ℓ ≥ 3 and k ≥ 8e, and ℓ up to about k²/9. OPT is 8e. An
    algorithm that puts the special piece with the finest color must move it for every server.
    """

    def most_servers(k: int, e: int) -> int:
        too_coarse = (c for c in range(3, board.servers) if sum(_step(c - 2)) > k - 2 * e)
        return next(too_coarse, board.servers)

    k, e = board.k, need_room("staircase", board, lambda e: 8 * e, most_servers)
    steps = {color: _step(color - 2) for color in range(3, board.servers)}
    # Steps are built of bricks, since an algorithm may overlook pieces far below the slack.
    # Larger ones would make the last colors coarser than the special ones.
    fitting = [(k - 2 * e) // sum(step) for step in steps.values()]
    brick = max(1, min(e // 4, isqrt(e * (k - 3 * e) // board.servers), *fitting))

    for color in range(board.servers):
        yield from join(range(color * k, color * k + 2 * e))
    pieces = {}
    for color, step in steps.items():
        bricks = list(range(color * k + 2 * e, (color + 1) * k, brick))
        for start in bricks:
            yield from join(range(start, min(start + brick, (color + 1) * k)))
        pieces[color] = [color * k]
        for count in step:
            yield from join(bricks[:count])
            pieces[color].append(bricks[0])
            del bricks[:count]
        pieces[color] += bricks
    yield from special_piece(k)
    for color in SPECIAL_COLORS:
        yield from join(range(color * k + 6 * e, (color + 1) * k))
    for color in range(3, board.servers - 1):
        yield from join(pieces[color])


def _step(pairs: int, pieces: int = 3) -> list[int]:
    """Sizes of up to three pieces with this many pairs of bricks in them, or none if impossible.

    Three always do, since every number is a sum of three triangular numbers (Gauss).
    """
    for size in range((1 + isqrt(1 + 8 * pairs)) // 2 if pieces else 0, 1, -1):
        rest = _step(pairs - comb(size, 2), pieces - 1)
        if rest or pairs == comb(size, 2):
            return [size, *rest]
        if pieces * comb(size, 2) < pairs:
            break
    return []
