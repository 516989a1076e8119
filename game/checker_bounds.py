"""The checker's own bounds on OPT, by plainer methods than those of `partlab.opt`."""

from __future__ import annotations

from collections import Counter
from math import ceil

_MAX_MATRIX_SIDE = 4096
_MAX_VARIABLES = 20_000
_SECONDS = 10


def own_bounds(
    pieces: list[Counter[int]], singles: list[int], k: int, wanted: int
) -> tuple[int, int, str]:
    """A lower bound, a cost that no true lower bound exceeds, and the method of the first.

    `pieces` holds the colors of each piece of two or more vertices. A lower bound above ℓk says
    that they do not pack. The work stops as soon as the bound reaches `wanted`.
    """
    servers = len(singles)
    n = servers * k
    minority = sum(piece.total() - max(piece.values()) for piece in pieces)
    counted = minority, n, "counting the vertices outside their piece's majority color"
    if minority >= wanted:
        return counted

    import numpy as np
    from scipy import sparse
    from scipy.optimize import Bounds, LinearConstraint, linear_sum_assignment, milp

    full = len(pieces) == servers and all(piece.total() == k for piece in pieces)
    if (servers > _MAX_MATRIX_SIDE) if full else (len(pieces) * servers > _MAX_VARIABLES):
        return counted
    stay = np.zeros((len(pieces), servers), dtype=np.int64)
    for row, piece in enumerate(pieces):
        stay[row, list(piece)] = list(piece.values())
    if full:
        best = n - int(stay[linear_sum_assignment(stay, maximize=True)].sum())
        return best, best, "solving the assignment problem"

    # One 0/1 variable per piece and server, then the single vertices that each server keeps.
    sizes = stay.sum(axis=1)
    once = sparse.kron(sparse.eye(len(pieces), len(pieces) + 1), np.ones((1, servers)))
    load = sparse.kron(np.append(sizes, 1)[None, :], sparse.eye(servers))
    found = milp(
        -np.append(stay.ravel(), np.ones(servers)),
        constraints=[LinearConstraint(once, 1, 1), LinearConstraint(load, 0, k)],
        integrality=1,
        bounds=Bounds(0, np.append(np.ones(stay.size), singles)),
        options={"mip_rel_gap": 0, "time_limit": _SECONDS},
    )
    method = "solving a plain integer program"
    if found.status == 2:
        return n + 1, n, method
    if found.x is None:
        return counted
    chosen = found.x[: stay.size].reshape(stay.shape).argmax(axis=1)
    room = k - np.bincount(chosen, sizes, servers).astype(np.int64)
    kept = stay[np.arange(len(pieces)), chosen].sum() + np.minimum(room, singles).sum()
    achieved = n - int(kept) if room.min() >= 0 else n
    return max(minority, ceil(n + found.mip_dual_bound - 1e-3)), achieved, method
