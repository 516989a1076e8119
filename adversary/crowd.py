"""Several special pieces at once, with merges that a pager has to weigh."""

from collections.abc import Iterator
from random import Random

from ..game.board import BlindView
from ..game.players import Edge, Traits, oblivious
from ..support.errors import InputError
from .endgame import join
from .ranges import need_servers, refusal


@oblivious
@Traits(draws=True)
def crowd(board: BlindView, rng: Random, specials: int = 2) -> Iterator[Edge]:
    """Keep several servers split at once, and double the pieces of one color after another.

    Oblivious. Needs ℓ ≥ 4·specials, and k a power of two from 16 up. The edges do not depend on ε.
    OPT is 3k/2 for each special piece.
    """
    if specials < 1:
        raise InputError(f"crowd needs specials ≥ 1; got {specials}. The nearest valid: specials=1")
    k, colors = board.k, range(board.servers)
    if k < 16 or k & (k - 1):
        problem = f"needs k to be a power of two from 16 up; got k = {k}"
        fix = {"-k": max(16, 1 << k.bit_length() - 1)}
        raise refusal("crowd", board, 4 * specials, problem, [fix])
    need_servers("crowd", board, 4 * specials)
    for color in colors:
        yield from join(range(color * k, color * k + k // 4))
    triples = [range(3 * i, 3 * i + 3) for i in range(specials)]
    for triple in triples:
        yield from join(color * k for color in triple)

    pieces = [list(range(color * k + k // 4, (color + 1) * k)) for color in colors]
    hosts = colors[-specials:]
    for color, own in enumerate(pieces):
        while len(own) > 6:
            rng.shuffle(own)
            yield from zip(own[::2], own[1::2], strict=True)
            del own[1::2]
        if color not in hosts:
            yield from join([*own, color * k] if color >= 3 * specials else own)

    for host, triple in zip(hosts, triples, strict=True):
        for color in triple:
            yield from join([pieces[color][0], pieces[host].pop(), pieces[host].pop()])
        yield host * k, triple[0] * k
