"""Exhaustive bin packing: fill the bin of the largest piece in every useful way, and recurse."""

from collections import Counter
from collections.abc import Iterator

from ...support.budget import Budget
from .subsets import Sizes, subset_sums, volume

Bins = list[Counter[int]]


def complete(sizes: Sizes, bins: int, capacity: int, budget: Budget) -> Bins | None:
    """A packing into at most `bins` bins, or None if there is none. May raise Undecided."""
    left = Counter(sizes)
    waste = bins * capacity - volume(left)
    if waste < 0 or not left:
        return None if waste < 0 else []
    failed: set[tuple[int, ...]] = set()
    filled: Bins = []
    stack = [_fillings(+left, capacity, waste, budget)]
    while stack:
        filling = next(stack[-1], None)
        if filling is None:
            stack.pop()
            failed.add((waste, *left.values()))
        else:
            filled.append(filling)
            left.subtract(filling)
            waste -= capacity - volume(filling)
            if not any(left.values()):
                return filled
            if (waste, *left.values()) not in failed:
                stack.append(_fillings(+left, capacity, waste, budget))
                continue
        if filled:
            undone = filled.pop()
            left.update(undone)
            waste += capacity - volume(undone)
    return None


def _fillings(
    left: Counter[int], capacity: int, waste: int, budget: Budget
) -> Iterator[Counter[int]]:
    """The fullest first. Only fillings to which nothing can be added: they dominate the others."""
    largest = max(left)
    left[largest] -= 1
    room = capacity - largest
    step = 1 + room // 4096
    budget.spend(10 + 2 * len(left) * step)
    table = subset_sums(left, room)
    totals, larger, forced = table.sums, len(table.items), 0
    while totals and room - (total := totals.bit_length() - 1) <= waste and total >= forced:
        totals ^= 1 << total
        budget.spend(step)
        while larger and table.items[larger - 1][0] <= room - total:
            larger -= 1
            forced += table.items[larger][0] * table.items[larger][1]
        for filling in table.subsets(total - forced, larger, budget):
            budget.spend(10 + len(left) // 4)
            filling.update(dict(table.items[larger:]))
            filling[largest] += 1
            yield filling
