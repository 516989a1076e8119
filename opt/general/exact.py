"""Exact OPT for few vertices, by the work function (docs/proofs/general-opt.md)."""

import numpy as np

from ...support.budget import Budget, Undecided
from .partitions import count_partitions, partitions
from .traffic import Ints, Report, Traffic, no_moves

# The largest k for each ℓ. The tables of one size then take at most 100 MB.
MOST_K = {2: 10, 3: 4, 4: 3, 5: 2}
_MOST_HISTORY = 2**27  # bytes kept to recover the schedule
_BETWEEN_CHECKS = 32  # requests


def is_affordable(servers: int, k: int, steps: int, work: float) -> bool:
    """Whether `cheapest` fits the memory and the work. It does not matter which tables exist."""
    if k > MOST_K.get(servers, 0):
        return False
    # The joins are an estimate, and the constants are measured.
    rows, joins = count_partitions(servers, k), 2 * k ** (servers - 1) * (servers - 1)
    tables = rows * (joins + min(steps, (servers * k) ** 2 // 2)) / 4
    fits = steps * (rows // 8 + 1) <= _MOST_HISTORY
    return fits and tables + steps * (12 + rows * (joins + 10) / 1000) <= work


def cheapest(
    traffic: Traffic, unmoved: int, budget: Budget, report: Report
) -> tuple[int, int, Ints]:
    """(lower, upper, moves), where never moving costs `unmoved`. Only the clock leaves a gap."""
    table, pairs = partitions(traffic.servers, traffic.k), traffic.pairs
    apart, fees = table.apart, traffic.alpha * table.moves[:, None]
    costs = (traffic.alpha * table.from_start).astype(np.int32)
    # A request raises each cost by 0 or 1, so one bit for each lets us go back.
    history = np.zeros((len(pairs), -(-apart // 8)), np.uint8)
    for t in range(len(pairs)):
        if t % _BETWEEN_CHECKS == _BETWEEN_CHECKS - 1:
            report(t)
            try:
                budget.spend(0)
            except Undecided:
                return int(costs.min()), unmoved, no_moves()
        u, v = pairs[t].tolist()
        if u != v:
            rows = table.renamed(u, v)
            seen = costs.take(rows)
            joined = seen[apart:].take(table.joins, mode="clip")
            joined += fees
            rises = np.minimum.reduce(joined) > seen[:apart]
            costs.put(rows[:apart], seen[:apart] + rises)
            history[t] = np.packbits(rises)

    row = int(costs.argmin())
    if (best := int(costs[row])) == unmoved:
        return best, best, no_moves()
    stays = []  # (first request, row), the latest first
    for t in reversed(range(len(pairs))):
        u, v = pairs[t].tolist()
        if u != v:
            rows, rose = table.renamed(u, v), np.unpackbits(history[t], count=apart)
            costs.put(rows[:apart], costs.take(rows[:apart]) - rose)
            if (column := (rows == row).argmax()) < apart and not rose[column]:
                stays.append((t + 1, row))
                sources = rows[apart + table.joins[:, column]]
                row = int(sources[(costs[sources] + fees[:, 0]).argmin()])
    where, moves = table.start, []
    for t, target in [(0, row), *reversed(stays)]:
        before, where = where, table.nearest(target, where)
        moves += [(t, v, where[v]) for v in np.flatnonzero(where != before)]
    return best, best, np.array(moves, np.int32)
