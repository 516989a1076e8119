"""The checker's own bounds on OPT, for a trace whose proof is missing or falls short."""

from collections import Counter
from math import ceil, isfinite

_MAX_MATRIX_SIDE = 4096
_MAX_VARIABLES = 20_000
_SECONDS = 10


def own_bounds(
    pieces: list[Counter[int]], singles: list[int], k: int, wanted: int, known: tuple[int, str]
) -> tuple[int, int, str]:
    """A lower bound, a cost that no true lower bound exceeds, and the method of the first.

    `pieces` holds the colors of each piece of two or more vertices. A lower bound above ℓk says
    that they do not pack. No solver runs if the `known` bound, with its method, reaches `wanted`.
    """
    servers = len(singles)
    n = servers * k
    counted = known[0], n, known[1]
    if known[0] >= wanted:
        return counted

    import numpy as np
    from scipy import sparse
    from scipy.optimize import Bounds, LinearConstraint, linear_sum_assignment, milp

    kinds = Counter(tuple(sorted(piece.items())) for piece in pieces)
    full = len(pieces) == servers and all(piece.total() == k for piece in pieces)
    if (servers > _MAX_MATRIX_SIDE) if full else (len(kinds) * servers > _MAX_VARIABLES):
        return counted
    counts = np.array(list(kinds.values()), dtype=np.int64)
    stay = np.zeros((len(kinds), servers), dtype=np.int64)
    for row, kind in enumerate(kinds):
        for color, count in kind:
            stay[row, color] = count
    if full:
        stay = stay.repeat(counts, axis=0)
        best = n - int(stay[linear_sum_assignment(stay, maximize=True)].sum())
        return best, best, "solving the assignment problem"

    # How many of each kind go to each server, then the single vertices that each server keeps.
    sizes = stay.sum(axis=1)
    placed = sparse.kron(sparse.eye(len(kinds), len(kinds) + 1), np.ones((1, servers)))
    load = sparse.kron(np.append(sizes, 1)[None, :], sparse.eye(servers))
    found = milp(
        -np.append(stay.ravel(), np.ones(servers)),
        constraints=[LinearConstraint(placed, counts, counts), LinearConstraint(load, 0, k)],
        integrality=1,
        bounds=Bounds(0, np.append(counts.repeat(servers), singles)),
        # Presolve has returned wrong verdicts (scipy issues 18907 and 24141).
        options={"mip_rel_gap": 0, "presolve": False, "time_limit": _SECONDS},
    )
    method = "solving a plain integer program"
    if found.status == 2:
        return n + 1, n, method
    if found.x is None:
        return counted
    chosen = np.rint(found.x[: stay.size]).astype(np.int64).reshape(stay.shape)
    room = k - sizes @ chosen
    kept = (stay * chosen).sum() + np.minimum(room, singles).sum()
    achieved = n - int(kept) if room.min() >= 0 and (chosen.sum(axis=1) == counts).all() else n
    bound = found.mip_dual_bound  # there is none if time ran out early
    proven = ceil(n + bound - 1e-3) if bound is not None and isfinite(bound) else 0
    return (proven, achieved, method) if proven > known[0] else (known[0], achieved, known[1])


def cost_after_renaming(held: Counter[tuple[int, int]], servers: int) -> int:
    """The cost of a packing, given as (server, color) → vertices, with its servers best renamed."""
    if servers > _MAX_MATRIX_SIDE:
        return held.total()

    import numpy as np
    from scipy.optimize import linear_sum_assignment

    stay = np.zeros((servers, servers), dtype=np.int64)
    for place, count in held.items():
        stay[place] = count
    return held.total() - int(stay[linear_sum_assignment(stay, maximize=True)].sum())
