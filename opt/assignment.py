"""The parts of the problem that are assignment problems."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from partlab.opt.completion import Bins
from partlab.opt.problem import Plan, Problem


def best_matching(gains: Sequence[Mapping[int, int]]) -> list[int]:
    """A different server for each row, with the greatest total gain. Missing gains are 0."""
    n = len(gains)
    favorites = [max(row, key=row.__getitem__, default=-1) for row in gains]
    chosen = [server for server in favorites if server >= 0]
    if len(set(chosen)) < len(chosen):
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import min_weight_full_bipartite_matching

        # Sparse, so that ℓ may be large. Column n + r lets row r go without a gain, and every
        # weight is raised by 1 because scipy takes a zero for a missing edge.
        entries = [(r, s, gain + 1) for r, row in enumerate(gains) for s, gain in row.items()]
        rows, columns, weights = zip(*entries, *((r, n + r, 1) for r in range(n)), strict=True)
        matrix = csr_array((weights, (rows, columns)), shape=(n, 2 * n), dtype=float)
        _, matched = min_weight_full_bipartite_matching(matrix, maximize=True)
        favorites = [int(server) if server < n else -1 for server in matched]
    free = iter(sorted(set(range(n)).difference(favorites)))
    return [server if server >= 0 else next(free) for server in favorites]


def assign_full(problem: Problem) -> Plan:
    """The optimal plan when every piece fills a server."""
    servers = iter(best_matching([kind.stays for kind in problem.kinds for _ in range(kind.count)]))
    return [Counter(next(servers) for _ in range(kind.count)) for kind in problem.kinds]


def arrange(problem: Problem, bins: Bins) -> Plan:
    """Turn a packing of sizes into a plan that keeps many vertices in place. Not optimal."""
    at_home: dict[int, Counter[int]] = defaultdict(Counter)
    for kind in problem.kinds:
        at_home[kind.size][max(kind.stays, key=kind.stays.__getitem__)] += kind.count
    gains: list[Counter[int]] = [Counter() for _ in bins]
    if problem.servers <= 1024:  # the table is quadratic in ℓ
        for row, filling in zip(gains, bins, strict=True):
            for size, count in filling.items():
                for server, there in at_home[size].items():
                    row[server] += size * min(count, there)

    slots: dict[int, Counter[int]] = defaultdict(Counter)
    for filling, server in zip(bins, best_matching(gains), strict=True):
        for size, count in filling.items():
            slots[size][server] = count
    plan: Plan = [Counter() for _ in problem.kinds]
    left = [kind.count for kind in problem.kinds]

    def place(index: int, server: int) -> None:
        free = slots[problem.kinds[index].size]
        if take := min(left[index], free[server]):
            plan[index][server] += take
            left[index] -= take
            free[server] -= take

    wishes = [(-n, i, s) for i, kind in enumerate(problem.kinds) for s, n in kind.stays.items()]
    for _, index, server in sorted(wishes):
        place(index, server)
    for index, kind in enumerate(problem.kinds):
        free = slots[kind.size]
        while left[index]:
            server, count = free.popitem()
            free[server] = count
            place(index, server)
            if not free[server]:
                del free[server]
    return plan
