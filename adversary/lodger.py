from collections.abc import Iterator
from fractions import Fraction
from random import Random

from ..game.board import BoardView
from ..game.players import Edge, Traits
from .kit import Kit
from .ranges import changed, need_servers, refusal


@Traits(narrow=True)
def lodger(board: BoardView, rng: Random, pairs: int | None = None) -> Iterator[Edge]:
    """Let a small piece take a larger one's home, and pair up the vertices of each host it finds.

    Adaptive. Needs ℓ ≥ 2, a slack s ≥ 1 and k ≥ 4s + 4. OPT is at most 2s: it sends the small
    piece to its minority color, which an algorithm that trusts majorities never does. A round
    makes s pairs or, if given, `pairs` on the servers 0 and 1 and all that it can on the others.
    """
    k, slack = board.k, board.capacity - board.k
    options = changed(pairs=(pairs, None if pairs is None else max(pairs, 1)))
    if not slack or k < 4 * slack + 4:
        problem = f"needs a slack s ≥ 1 and k ≥ 4s + 4; got s = {slack} and k = {k}"
        fix = {"-k": max(k, 8), "--epsilon": Fraction(1, 8), **options}
        raise refusal("lodger", board, 2, problem, [fix])
    if options:
        raise refusal("lodger", board, 2, f"needs pairs ≥ 1; got {pairs}", [options])
    need_servers("lodger", board, 2)
    kit = Kit(board)
    guest, squatter = kit.part(home=1), kit.part(home=0)
    yield from guest.feed(2)
    yield from guest.feed(slack, color=0)
    yield from squatter.feed(1)
    yield from squatter.feed(slack, color=1)
    yield from guest.feed(slack)
    for _ in kit.rounds():
        yield from kit.lump(1, 3 * k // 64, 3)  # so that server 1 has no light piece to give up
        count = slack if pairs is None else pairs if guest.server < 2 else k
        yield from kit.lump(guest.server, 2, count)
