"""OPT by the plain integer program: a 0/1 variable for each piece and server, and no more."""

from collections import Counter
from math import ceil

import numpy as np
from helpers import components
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp


def plain_opt(servers, k, edges, seconds=60):
    """Lower and upper bound. Equal pieces share a variable, and single vertices need none."""
    n = servers * k
    pieces = [Counter(v // k for v in piece) for piece in components(n, edges)]
    singles = Counter(color for piece in pieces if piece.total() == 1 for color in piece)
    kinds = Counter(tuple(p[s] for s in range(servers)) for p in pieces if p.total() > 1)
    stay, counts = np.array(list(kinds)).reshape(-1, servers), np.array(list(kinds.values()))
    placed = sparse.kron(sparse.eye(len(kinds), len(kinds) + 1), np.ones((1, servers)))
    load = sparse.kron(np.append(stay.sum(axis=1), 1)[None, :], sparse.eye(servers))
    found = milp(
        -np.append(stay.ravel(), np.ones(servers)),
        constraints=[LinearConstraint(placed, counts, counts), LinearConstraint(load, 0, k)],
        integrality=1,
        bounds=Bounds(0, np.append(counts.repeat(servers), [singles[s] for s in range(servers)])),
        options={"mip_rel_gap": 0, "time_limit": seconds},
    )
    if found.x is None:
        return 0, None
    return ceil(n + found.mip_dual_bound - 1e-3), round(n + found.fun)
