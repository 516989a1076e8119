"""The replies of a lazy algorithm: the legal ones that contain no smaller legal reply.

Others need no look, since a move can be put off until it is needed (docs/proofs/solving.md).
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from heapq import heapify, heappop, heappush

from ...support.budget import Budget

Spot = tuple[int, int]
"""A server and a size."""
Shift = tuple[int, int, int]
"""Source, size and target."""
Reply = tuple[int, int, tuple[Shift, ...]]
"""Its cost, the server where the two pieces meet, and the moves of other pieces."""
Item = tuple[int, int]
"""A piece as its server and its type. Pieces of one type can stand in for each other."""


def minimal_replies(
    others: Mapping[Spot, int], a: Spot, b: Spot, servers: int, capacity: int, budget: Budget
) -> Iterator[Reply]:
    """By sizes alone, cheapest first. `others` counts the pieces besides `a` and `b`.

    Some piece must leave the first overloaded server, so each is tried. The overload has yet to be
    paid for, which makes this an A* search, and a reply comes after all that it contains.
    """
    if a[0] == b[0]:
        yield 0, a[0], ()
        return
    # A set of moves is one integer, with a field for each shift, and a spare bit above each field.
    width = max(others.values(), default=0).bit_length() + 1
    rest = [0] * servers
    leaving: list[list[tuple[int, int, int]]] = [[] for _ in rest]
    for index, ((server, size), count) in enumerate(others.items()):
        rest[server] += size * count
        leaving[server].append((size, count, 1 << width * servers * index))
    spare = ((1 << width * servers * len(others)) - 1) // ((1 << width) - 1) << width - 1

    # The least cost, the overload, the meeting place, the moves in both forms, and the loads.
    queue: list[tuple[int, int, int, int, tuple[Shift, ...], list[int]]] = []
    for server in range(servers):
        loads = [load + (a[1] + b[1]) * (s == server) for s, load in enumerate(rest)]
        over = max(0, loads[server] - capacity)
        coming = a[1] * (server != a[0]) + b[1] * (server != b[0])
        queue.append((coming + over, over, server, 0, (), loads))
    heapify(queue)
    done: list[list[int]] = [[] for _ in rest]
    seen: list[set[int]] = [set() for _ in rest]
    while queue:
        least, over, server, made, shifts, loads = heappop(queue)
        budget.spend(len(done[server]))
        if any((made | spare) - smaller & spare == spare for smaller in done[server]):
            continue
        if not over:
            done[server].append(made)
            yield least, server, tuple(sorted(shifts))
            continue
        waiting = len(queue)
        source = next(s for s, load in enumerate(loads) if load > capacity)
        for size, count, unit in leaving[source]:
            if sum(shift[:2] == (source, size) for shift in shifts) == count:
                continue
            for target in range(servers):
                more = made + (unit << width * target)
                # Two pieces of one size that change places have cancelled out.
                if target == source or more in seen[server] or (target, size, source) in shifts:
                    continue
                seen[server].add(more)
                after = loads.copy()
                after[source] -= size
                after[target] += size
                left = sum(load - capacity for load in after if load > capacity)
                longer = (*shifts, (source, size, target))
                heappush(queue, (least - over + size + left, left, server, more, longer, after))
        budget.spend(100 * (len(queue) - waiting))


def colorings(
    left: Counter[Item],
    sizes: Mapping[int, int],
    shifts: Sequence[Shift],
    previous: tuple[Shift, int] | None = None,
) -> Iterator[tuple[tuple[Item, int], ...]]:
    """Each way to choose from the pieces `left` for moves that are given by size.

    While a choice is handed out, `left` is without its pieces.
    """
    if not shifts:
        yield ()
        return
    source, size, target = shift = shifts[0]
    least = previous[1] if previous and previous[0] == shift else 0
    for item, count in left.items():
        if count > 0 and item[0] == source and sizes[item[1]] == size and item[1] >= least:
            left[item] -= 1
            for rest in colorings(left, sizes, shifts[1:], (shift, item[1])):
                yield ((item, target), *rest)
            left[item] += 1
