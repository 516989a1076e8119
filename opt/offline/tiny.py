"""The nearest packing by dynamic programming over the servers' loads, where those are few."""

from collections import Counter
from typing import Any

from ..budget import Undecided
from .problem import Plan, Problem


def solve_tiny(problem: Problem, most_steps: int | None) -> Plan | None:
    """An optimal plan, or None if the pieces do not pack. Raises Undecided past `most_steps`."""
    # Rooms → the most vertices kept with them, and the choices that led there as a linked list.
    best: dict[tuple[int, ...], tuple[int, Any]] = {
        (problem.capacity,) * problem.servers: (0, None)
    }
    steps = 0
    for index, (size, stays, count) in sorted(enumerate(problem.kinds), key=lambda e: -e[1].size):
        for _ in range(count):
            steps += len(best) * problem.servers
            if most_steps is not None and steps > most_steps:
                raise Undecided
            following: dict[tuple[int, ...], tuple[int, Any]] = {}
            for rooms, (kept, path) in best.items():
                for server, room in enumerate(rooms):
                    if room >= size:
                        left = (*rooms[:server], room - size, *rooms[server + 1 :])
                        total = kept + stays.get(server, 0)
                        if left not in following or total > following[left][0]:
                            following[left] = total, (index, server, path)
            best = following
    if not best:
        return None
    _, path = best[max(best, key=lambda r: best[r][0] + sum(map(min, r, problem.singles)))]
    plan: Plan = [Counter() for _ in problem.kinds]
    while path:
        index, server, path = path
        plan[index][server] += 1
    return plan
