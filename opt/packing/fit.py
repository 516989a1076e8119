"""The one bin packer, which serves the referee, OPT and the baselines."""

from collections import Counter
from contextlib import suppress

from ...support.budget import Budget, Undecided
from .completion import Bins, complete
from .subsets import Sizes, volume

PROMISE_WORK = 10_000_000
_FIRST_SEARCH = 50_000


def pack(sizes: Sizes, bins: int, capacity: int, budget: Budget) -> Bins | None:
    """The sizes in each bin, or None if it is proven that they do not fit. May raise Undecided.

    Single vertices are left out of the bins: they fill whatever room remains.
    """
    if volume(sizes) > bins * capacity:
        return None
    pieces = Counter({s: n for s, n in sorted(sizes.items(), reverse=True) if s > 1 and n > 0})
    if pieces and max(pieces) > capacity:
        return None
    filled = _first_fit(pieces, bins, capacity)
    if filled is None and not _too_many(pieces, bins, capacity):
        filled = _search(pieces, bins, capacity, budget)
    return None if filled is None else filled + [Counter() for _ in range(bins - len(filled))]


def packs(sizes: Sizes, bins: int, capacity: int, work: float = PROMISE_WORK) -> bool | None:
    """None means undecided."""
    try:
        return pack(sizes, bins, capacity, Budget(work)) is not None
    except Undecided:
        return None


def _first_fit(pieces: Counter[int], bins: int, capacity: int) -> Bins | None:
    left = dict(pieces)  # largest first
    filled: Bins = []
    while left and len(filled) < bins:
        room = capacity
        filling: Counter[int] = Counter()
        filled.append(filling)
        for size, count in list(left.items()):
            if size <= room:
                filling[size] = take = min(count, room // size)
                room -= take * size
                left[size] -= take
                if take == count:
                    del left[size]
    return None if left else filled


def _too_many(pieces: Counter[int], bins: int, capacity: int) -> bool:
    """Two quick proofs, each looking only at the pieces from some size up."""
    count = total = 0
    for least, number in pieces.items():
        count += number
        total += least * number
        if count > bins * (capacity // least):
            return True
        # A gap below `least` is lost to all of these pieces.
        lost = sum((capacity - s) * n for s, n in pieces.items() if capacity - s < least <= s)
        if 2 * least <= capacity and total + lost > bins * capacity:
            return True
    return False


def _search(pieces: Counter[int], bins: int, capacity: int, budget: Budget) -> Bins | None:
    with suppress(Undecided):
        return complete(pieces, bins, capacity, budget.part(_FIRST_SEARCH + 200 * bins))
    budget.spend(0)

    from .patterns import Patterns

    # Either method may be the one that succeeds, so they take turns with growing shares.
    patterns = Patterns(capacity, budget)
    work = 20 * _FIRST_SEARCH
    while True:
        with suppress(Undecided):
            patterns.budget = budget.part(4 * work)
            if patterns.relax(pieces, bins) is None:
                return None
            if filled := patterns.dive(pieces, bins):
                return filled
        with suppress(Undecided):
            return complete(pieces, bins, capacity, budget.part(work))
        budget.spend(0)
        work *= 4
