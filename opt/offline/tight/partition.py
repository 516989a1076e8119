"""List every filling that a cheap packing could use, and choose one for each server."""

from itertools import islice

import numpy as np

from ...budget import Budget, Undecided
from ...highs import Model
from ..problem import Plan
from .lagrange import Filling, Lagrange


def cheapest_up_to(
    lagrange: Lagrange, cost: int, most_fillings: int, budget: Budget
) -> tuple[Plan | None, int]:
    """A plan if one is found, and a lower bound. Raises Undecided if there are too many fillings.

    A packing keeps as many vertices as the prices allow, less what each of its fillings falls
    short of its server's best. So if it costs at most `cost`, none is short by more than `within`.
    """
    items = lagrange.items
    vertices = items.problem.vertices
    within = lagrange.kept - (vertices - cost)
    fillings: list[tuple[int, list[int]]] = []
    for server in range(items.servers):
        budget.spend(0)
        found = Filling(items, server, lagrange.prices, within).all_within(within)
        fillings += [(server, pieces) for pieces in islice(found, most_fillings + 1)]
        if len(fillings) > most_fillings:
            raise Undecided

    model = Model()
    rows = [model.row(1, 1) for _ in range(len(items.size) + items.servers)]
    for server, pieces in fillings:
        room = items.capacity - items.size[pieces].sum()
        kept = int(items.stays[pieces, server].sum() + min(room, items.singles[server]))
        model.variable(-kept, 1, [(rows[row], 1) for row in (*pieces, -1 - server)])
    values, bound = model.solve(budget)
    lower = int(max(0, min(cost + 1, vertices + bound)))
    if values is None:
        return None, lower
    where = np.zeros(len(items.size), dtype=np.intp)
    for (server, pieces), value in zip(fillings, values, strict=True):
        if value:
            where[pieces] = server
    return items.plan(where), lower
