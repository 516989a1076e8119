"""What Theorem 23 and Proposition 31 share: the special piece, and the final merges."""

from collections.abc import Iterable, Iterator

from ..game.players import Edge

SPECIAL_COLORS = (0, 1, 2)


def join(vertices: Iterable[int]) -> Iterator[Edge]:
    """Merge the pieces of these vertices, one by one, into the first."""
    rest = iter(vertices)
    first = next(rest, 0)
    return ((vertex, first) for vertex in rest)


def special_piece(k: int) -> Iterator[Edge]:
    """Merge the pieces of size 2e that hold the first vertices of the three special colors."""
    return join(color * k for color in SPECIAL_COLORS)


def final_merges(last: int, pieces: list[int], per_gift: int, k: int) -> Iterator[Edge]:
    """Bring every piece to size k, using the non-special `pieces` of the last color.

    Each other special color lacks 2e, and gets that many vertices: the next `per_gift` pieces.
    The rest join the special piece.
    """
    start = 0
    for color in SPECIAL_COLORS:
        if color != last:
            gift = pieces[start : start + per_gift]
            start += per_gift
            yield from join(gift)
            yield gift[0], (color + 1) * k - 1
    if rest := pieces[start:]:
        yield from join(rest)
        yield rest[0], 0
