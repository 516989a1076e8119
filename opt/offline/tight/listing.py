"""The list of all fillings that a cheaper packing could use, and the best choice among them.

Where few sets of pieces fill a server at all, the question is which pieces belong together.
Splitting on where one piece goes says little about that.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

import numpy as np

from ....support.budget import Budget, Undecided
from ...highs import HighsModel
from ..problem import Plan
from .items import Floats, Items, Knapsack

_MAX_FILLINGS = 10_000

Fillings = list[tuple[int, tuple[int, ...]]]


def all_within(items: Items, prices: Floats, slack: float, budget: Budget) -> Fillings:
    """Each server with each set of pieces at most `slack` short of its best."""
    found: Fillings = []
    for server in range(items.servers):
        budget.spend(len(items.size) * (3 + items.capacity / 200))
        own = islice(_fillings(items, server, prices, slack, budget), _MAX_FILLINGS + 1)
        found += [(server, pieces) for pieces in own]
        if len(found) > _MAX_FILLINGS:
            raise Undecided
    return found


def _fillings(
    items: Items, server: int, prices: Floats, slack: float, budget: Budget
) -> Iterator[tuple[int, ...]]:
    sizes, values = items.size.tolist(), (items.stays[:, server] - prices).tolist()
    at = Knapsack(sizes, values, items.capacity).best.item
    stack: list[tuple[int, int, float, tuple[int, ...]]] = [
        (len(sizes), items.capacity - room, min(room, int(items.singles[server])), ())
        for room in range(items.most_room + 1)
    ]
    least = max(value + at(index, load) for index, load, value, _ in stack) - slack
    while stack:
        index, load, value, taken = stack.pop()
        if load < 0 or value + at(index, load) < least:
            continue
        if not load:
            budget.spend(len(sizes))
            yield taken
            continue
        index -= 1
        stack.append((index, load, value, taken))
        stack.append((index, load - sizes[index], value + values[index], (*taken, index)))


def cheapest_among(items: Items, fillings: Fillings, budget: Budget) -> tuple[Plan | None, float]:
    """A plan if one is found, and a lower bound on the cost of any made of these fillings."""
    model = HighsModel()
    rows = [model.row(1, 1) for _ in range(len(items.size) + items.servers)]
    uses: dict[tuple[int, ...], int] = defaultdict(lambda: model.row(0, 0))
    for server, pieces in fillings:
        room = items.capacity - items.size[list(pieces)].sum()
        kept = int(items.stays[list(pieces), server].sum() + min(room, items.singles[server]))
        model.variable(-kept, 1, [(uses[pieces], 1), (rows[-1 - server], 1)], whole=False)
    # Once the sets are chosen, giving them servers is an assignment problem, with whole corners.
    for pieces, row in uses.items():
        model.variable(0, items.servers, [(row, -1), *((rows[piece], 1) for piece in pieces)])
    values, bound = model.solve(budget)
    where = np.zeros(len(items.size), dtype=np.intp)
    for (server, pieces), value in zip(fillings, values or (), strict=False):
        if value:
            where[list(pieces)] = server
    return items.plan(where) if values else None, items.problem.vertices + bound
