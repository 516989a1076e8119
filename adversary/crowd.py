"""Several special pieces at once, with merges that a pager has to weigh."""

from collections.abc import Iterator
from itertools import chain
from random import Random

from ..game.board import BlindView
from ..game.errors import InputError, OutOfRange
from ..game.players import Edge, oblivious
from .endgame import join
from .ranges import need_servers


@oblivious
def crowd(board: BlindView, rng: Random, specials: int = 2) -> Iterator[Edge]:
    """Keep several servers split at once, and double the colors' pieces, together and then in turn.

    Oblivious. Needs ℓ ≥ 4·specials, and k a power of two from 16 up. The edges do not depend on ε.
    OPT is 3k/2 for each special piece.
    """
    if specials < 1:
        raise InputError(f"crowd needs specials ≥ 1; got {specials}. The nearest valid: specials=1")
    need_servers("crowd", board, 4 * specials)
    k, colors = board.k, range(board.servers)
    if k < 16 or k & (k - 1):
        raise OutOfRange(
            f"crowd needs k to be a power of two from 16 up; got k = {k}. "
            f"The nearest valid: -k {max(16, 1 << k.bit_length() - 1)}"
        )
    for color in colors:
        yield from join(range(color * k, color * k + k // 4))
    triples = [range(3 * i, 3 * i + 3) for i in range(specials)]
    for triple in triples:
        yield from join(color * k for color in triple)

    # One edge for each color in rotation: a pager that follows the lightest server never rests.
    pieces = [list(range(color * k + k // 4, (color + 1) * k)) for color in colors]
    yield from chain.from_iterable(zip(*(_double(own, rng) for own in pieces), strict=True))

    # One color after another: a pager with no coins is caught again and again.
    hosts = colors[-specials:]
    for color, own in enumerate(pieces):
        while len(own) > 6:
            yield from _double(own, rng)
        if color not in hosts:
            yield from join(own + [color * k] * (color >= 3 * specials))

    for host, triple in zip(hosts, triples, strict=True):
        for color in triple:
            yield from join([pieces[color][0], pieces[host].pop(), pieces[host].pop()])
        yield host * k, triple[0] * k


def _double(pieces: list[int], rng: Random) -> list[Edge]:
    """A random perfect matching. `pieces` is left with one vertex of each pair."""
    rng.shuffle(pieces)
    edges = list(zip(pieces[::2], pieces[1::2], strict=True))
    del pieces[1::2]
    return edges
