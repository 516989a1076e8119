"""The nearest packing as an integer program."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from ...support.budget import Budget
from ..highs import RELATIVE_ERROR, HighsModel
from .problem import Plan, Problem

_MAX_VARIABLES = 1_000_000


def too_large(size: int) -> bool:
    """Whether, with such a piece, HiGHS cannot tell a full server from one a vertex too full.

    It may then pass over the best packing, and no margin mends its bound.
    """
    return RELATIVE_ERROR * size >= 1


def solve_program(
    problem: Problem, budget: Budget | None = None, nodes: int | None = None
) -> tuple[Plan | None, int]:
    """A plan, which the caller must recheck, and a lower bound on the cost."""
    plan, bound = fill_rooms(problem, [problem.capacity] * problem.servers, budget, nodes)
    return plan, 0 if plan is None or too_large(max(problem.sizes)) else int(max(0, bound))


def fill_rooms(
    problem: Problem, rooms: Sequence[int], budget: Budget | None, nodes: int | None = None
) -> tuple[Plan | None, float]:
    """A plan for these rooms, and HiGHS's bound on the cost, which is inf if there is no plan.

    On a server where none of its vertices would stay, only a piece's size matters. Such
    foreign pieces share one variable for each size and server, which keeps the program sparse.
    """
    sizes = {size: count for size, count in problem.sizes.items() if size > 1}
    variables = len(sizes) * problem.servers + sum(len(kind.stays) for kind in problem.kinds)
    if variables > _MAX_VARIABLES:
        return None, 0
    model = HighsModel()
    load = [model.row(high=room) for room in rooms]
    placed = {size: model.row(count, count) for size, count in sizes.items()}
    for server, singles in enumerate(problem.singles):
        model.variable(-1, singles, [(load[server], 1)])
    homes = []
    for size, stays, count in problem.kinds:
        once = [(model.row(high=count), 1)] if len(stays) > 1 else []
        most = min(count, problem.capacity // size)
        homes.append(
            {
                server: model.variable(
                    -stay, most, [(load[server], size), (placed[size], 1), *once]
                )
                for server, stay in stays.items()
            }
        )
    foreign = {
        (size, server): model.variable(
            0, min(count, problem.capacity // size), [(load[server], size), (placed[size], 1)]
        )
        for size, count in sizes.items()
        for server in range(problem.servers)
    }

    values, bound = model.solve(budget, nodes)
    if values is None:
        return None, bound
    slots: dict[int, list[int]] = defaultdict(list)
    for (size, server), column in foreign.items():
        slots[size] += [server] * values[column]
    plan = []
    for kind, columns in zip(problem.kinds, homes, strict=True):
        places = +Counter({server: values[column] for server, column in columns.items()})
        for _ in range(min(kind.count - places.total(), len(slots[kind.size]))):
            places[slots[kind.size].pop()] += 1
        plan.append(places)
    return plan, problem.vertices + bound
