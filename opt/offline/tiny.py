"""The nearest packing by dynamic programming over the servers' loads, where those are few."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from ...support.budget import Undecided
from .problem import Plan, Problem


def solve_tiny(problem: Problem, most_steps: int | None) -> Plan | None:
    """An optimal plan, or None if the pieces do not pack. Raises Undecided past `most_steps`."""
    return next(plans_by_cost(problem, most_steps), None)


def plans_by_cost(problem: Problem, most_steps: int | None) -> Iterator[Plan]:
    """The best plan for each way to load the servers, cheapest first."""
    if problem.kinds and most_steps is not None and problem.servers > most_steps:
        raise Undecided  # before the rooms are written down, which takes long for many servers
    # Rooms → the most vertices kept with them, and the choices that led there as a linked list.
    # The rooms are bit fields of one integer, which is quicker to change and hash than a tuple.
    width = problem.capacity.bit_length()
    mask, shifts = (1 << width) - 1, range(0, width * problem.servers, width)
    best: dict[int, tuple[int, Any]] = {sum(problem.capacity << at for at in shifts): (0, None)}
    steps = 0
    for index, (size, stays, count) in sorted(enumerate(problem.kinds), key=lambda e: -e[1].size):
        choices = [(s, at, size << at, stays.get(s, 0)) for s, at in enumerate(shifts)]
        for _ in range(count):
            steps += len(best) * problem.servers
            if most_steps is not None and steps > most_steps:
                raise Undecided
            following: dict[int, tuple[int, Any]] = {}
            for rooms, (kept, path) in best.items():
                for server, at, taken, stay in choices:
                    if rooms >> at & mask >= size:
                        left, total = rooms - taken, kept + stay
                        if left not in following or total > following[left][0]:
                            following[left] = total, (index, server, path)
            best = following

    def with_singles(rooms: int) -> int:
        return best[rooms][0] + sum(
            map(min, [rooms >> at & mask for at in shifts], problem.singles)
        )

    for rooms in sorted(best, key=with_singles, reverse=True):
        _, path = best[rooms]
        plan: Plan = [Counter() for _ in problem.kinds]
        while path:
            index, server, path = path
            plan[index][server] += 1
        yield plan
