"""The parts of the problem that are assignment problems."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from ...support.budget import Budget
from ..packing.completion import Bins
from .problem import Plan, Problem, Solution
from .rates import proof_by_rates

_MAX_TABLE_SIDE = 1024
_MAX_STEPS_AT_ONCE = 10**8  # rows times gains, which scipy's method does in under a second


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
    return _completed(favorites)


def _completed(servers: list[int]) -> list[int]:
    free = iter(sorted(set(range(len(servers))).difference(servers)))
    return [server if server >= 0 else next(free) for server in servers]


def assign_full(problem: Problem, best: Solution, budget: Budget | None) -> Solution:
    """Improve `best` when every piece fills a server. The bounds meet unless time runs out.

    An online algorithm gives no budget, since its games depend on how scipy breaks ties.
    """
    gains = problem.gains()
    if budget is None or len(gains) * sum(map(len, gains)) <= _MAX_STEPS_AT_ONCE:
        chosen = best_matching(gains)
        kept = sum(row.get(server, 0) for row, server in zip(gains, chosen, strict=True))
        lower = problem.vertices - kept
    else:
        from .matching import match_in_rounds

        chosen, potentials = match_in_rounds(gains, budget)
        best = best.proved(proof_by_rates(problem, potentials, 2 * problem.capacity))
        lower = best.lower
    servers = iter(_completed(chosen))
    plan = [Counter(next(servers) for _ in range(kind.count)) for kind in problem.kinds]
    return best.improved(problem, plan, lower)


def _servers_for(bins: Bins, at_home: Bins) -> list[int]:
    """A server for each bin, so that much of what it has already can stay."""
    # Most bins of a large game equal some server's pieces, and those need no quadratic table.
    alike: dict[frozenset[tuple[int, int]], list[int]] = defaultdict(list)
    for server in reversed(range(len(bins))):
        alike[frozenset(at_home[server].items())].append(server)
    same = (alike[frozenset(filling.items())] for filling in bins)
    servers = [candidates.pop() if candidates else -1 for candidates in same]
    rows = [index for index, server in enumerate(servers) if server < 0]
    free = sorted(server for candidates in alike.values() for server in candidates)

    holders: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for column, server in enumerate(free if len(free) <= _MAX_TABLE_SIDE else ()):
        for size, count in at_home[server].items():
            holders[size].append((column, count))
    gains: list[Counter[int]] = [Counter() for _ in rows]
    for gain, row in zip(gains, rows, strict=True):
        for size, count in bins[row].items():
            for column, there in holders[size]:
                gain[column] += size * min(count, there)
    for row, column in zip(rows, best_matching(gains), strict=True):
        servers[row] = free[column]
    return servers


def arrange(problem: Problem, bins: Bins) -> Plan:
    """Turn a packing of sizes into a plan that keeps many vertices in place. Not optimal."""
    at_home: Bins = [Counter() for _ in bins]
    for kind in problem.kinds:
        at_home[max(kind.stays, key=kind.stays.__getitem__)][kind.size] += kind.count
    slots: dict[int, Counter[int]] = defaultdict(Counter)
    for filling, server in zip(bins, _servers_for(bins, at_home), strict=True):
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

    choices = [(-n, i, s) for i, kind in enumerate(problem.kinds) for s, n in kind.stays.items()]
    for _, index, server in sorted(choices):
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
