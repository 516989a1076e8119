from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, islice
from random import Random

from ..game.board import BoardView
from ..game.errors import OutOfRange
from ..game.players import Edge
from .endgame import join
from .pivot import forced_swaps, head, opening
from .ranges import need_servers, refusal

LEAST_BLOCKS = 3


def block_pivot(board: BoardView, rng: Random) -> Iterator[Edge]:
    """Cut each color into u blocks that leave the slack unusable, and play `pivot` on them.

    After Pacut, Parham and Schmid. Adaptive. Needs ℓ ≥ 2, and some u ≥ 3 with (u + 1)q > capacity
    for q = ⌊k/u⌋. OPT is at most 4q, or 2q at ℓ = 2, and every legal algorithm pays at least
    2q(u − 2)(ℓ − 1).
    """
    k, count = board.k, block_count(board.k, board.capacity)
    if count < LEAST_BLOCKS:
        raise _refusal(board)
    need_servers("block-pivot", board, 2)
    size = k // count
    for color in range(board.servers):
        end = color * k + count * size
        for start in range(color * k, end, size):
            yield from join(range(start, start + size))
        yield from join(chain([head(color, k, size)], range(end, (color + 1) * k)))
    yield from opening(k, count)
    yield from islice(forced_swaps(board, size), (count - 2) * (board.servers - 1) - 1)
    yield from _ending(board, count)


def _ending(board: BoardView, count: int) -> Iterator[Edge]:
    """Bring every piece to size k, so that OPT is found at once."""
    k, size = board.k, board.k // count
    heads = [head(color, k, size) for color in range(board.servers)]
    groups = [[first] for first in heads]
    for color, group in enumerate(groups):
        starts = range(color * k, color * k + count * size, size)
        group += [v for v in starts if v != heads[color] and board.piece(v).size == size]
    # The host of the pair gives a block to each of the colors 0 and 1, unless it is that color.
    host = next(color for color in range(1, board.servers) if len(groups[color]) > min(color, 2))
    for color in 0, 1:
        groups[color].append(groups[host].pop())
    groups[host].append(k)
    for group in groups:
        yield from join(group)


def block_count(k: int, capacity: int) -> int:
    """The largest u for which no server holds u + 1 blocks of ⌊k/u⌋, or 0 if there is none."""
    count = k
    # Such u form no interval, so there is no bisection. But ⌊k/u⌋ has at most 2√k values, and
    # for each only the largest u matters.
    while count and (count + 1) * (k // count) <= capacity:
        count = k // (k // count + 1)
    return count


def _refusal(board: BoardView) -> OutOfRange:
    k = max(board.k, LEAST_BLOCKS)
    most_slack = max((u + 1) * (k // u) for u in (3, 4, 5)) - 1 - k  # a larger u allows no more
    epsilon = board.epsilon if board.epsilon * k < most_slack + 1 else Fraction(most_slack, k)
    problem = (
        "needs some u ≥ 3 with (u + 1)·⌊k/u⌋ above the capacity; "
        f"got k = {board.k} and capacity {board.capacity}"
    )
    return refusal("block-pivot", board, 2, problem, [{"-k": k, "--epsilon": epsilon}])
