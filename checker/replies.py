"""The replies that a certificate has to answer: the legal ones that contain no other legal one."""

from collections import Counter
from collections.abc import Iterator, Mapping

from .packings import Colors
from .records import require

Piece = tuple[int, Colors]
"""Its server, and its count of each color."""
Evictions = frozenset[tuple[int, int, int, int]]
"""Each (source, size, target, n) sends an n-th piece of that size that way, counting from 0. So
one reply contains another just when its set does."""

_MOST_WORK = 4 * 10**7


def evictions(
    stock: Mapping[tuple[int, int], int], loads: list[int], capacity: int, below: int
) -> Iterator[tuple[int, Evictions]]:
    """Each minimal way to end the overload for less than `below`, with its price, by sizes alone.

    `stock` counts the pieces that may move, by server and size. A legal reply takes some piece off
    the first overloaded server, so all are found by trying each in turn.
    """

    def excess(held: list[int]) -> int:
        return sum(max(0, load - capacity) for load in held)

    # By the least that they can come to, so that a reply is met after those that it contains.
    waiting: dict[int, dict[Evictions, list[int]]] = {excess(loads): {frozenset(): loads}}
    met: set[Evictions] = set()
    legal: list[Evictions] = []
    work = 0
    while waiting and (least := min(waiting)) < below:
        made, held = waiting[least].popitem()
        if not waiting[least]:
            del waiting[least]
        work += 100 + len(legal)
        require(work <= _MOST_WORK, "this merge has too many replies to check")
        if any(fewer <= made for fewer in legal):
            continue
        price = least - excess(held)
        if price == least:
            legal.append(made)
            yield price, made
            continue
        source = min(server for server, load in enumerate(held) if load > capacity)
        for (server, size), count in stock.items():
            gone = [move[2] for move in made if move[:2] == (server, size)]
            for target in range(len(held)) if server == source and len(gone) < count else ():
                more = made | {(source, size, target, gone.count(target))}
                # An exchange of two equal sizes changes no load, so the reply is legal without it.
                if target != source and (target, size, source, 0) not in made and more not in met:
                    met.add(more)
                    after = held.copy()
                    after[source] -= size
                    after[target] += size
                    waiting.setdefault(price + size + excess(after), {})[more] = after


def outcomes(pieces: Counter[Piece], made: Evictions) -> Iterator[Counter[Piece]]:
    """Where the pieces can be after these evictions, for each choice of the evicted ones."""
    batches = list(Counter(move[:3] for move in made).items())

    def choose(left: Counter[Piece], arrived: list[Piece], done: int) -> Iterator[Counter[Piece]]:
        if done == len(batches):
            yield left + Counter(arrived)
            return
        (source, size, target), count = batches[done]
        fitting = [(p, n) for p, n in left.items() if p[0] == source and sum(p[1]) == size]
        for taken in _selections(fitting, count):
            sent = [(target, colors) for _, colors in taken]
            yield from choose(left - Counter(taken), arrived + sent, done + 1)

    return choose(pieces, [], 0)


def _selections(supply: list[tuple[Piece, int]], count: int) -> Iterator[list[Piece]]:
    if not count:
        yield []
    elif sum(n for _, n in supply) >= count:
        (piece, most), *rest = supply
        for n in range(min(most, count) + 1):
            for others in _selections(rest, count - n):
                yield [piece] * n + others
