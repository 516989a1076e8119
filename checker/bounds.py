"""The checker's own bounds on OPT, for a trace whose proof is missing or falls short.

Every limit is on work and none on time, so that one file gets one answer.
"""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from math import ceil, isfinite
from typing import Any

from .packings import TooMuchWork, cheapest_packing
from .records import Final

Guard = Callable[[Callable[[], Any]], Any]
"""What makes a call to HiGHS, which may print, and which does not hear Ctrl-C."""

_MAX_MATRIX_SIDE = 4096
_MAX_VARIABLES = 20_000
_MAX_WORK = 10**6  # nodes times variables
_MAX_STEPS = 2 * 10**6
# Ten times HiGHS's tolerance. Once that share of a piece is a whole vertex, HiGHS cannot tell a
# full server from an overfull one, and its bound may be wrong by any amount.
_RELATIVE_ERROR = 1e-5


def own_bounds(
    final: Final, known: tuple[int, str], upper: int | None, guard: Guard
) -> tuple[int, int, str]:
    """A lower bound, a cost that no true lower bound exceeds, and the method of the first.

    `known` is a bound with its method, and `upper` the cost of a packing that was recounted.
    A lower bound above ℓk says that the pieces do not pack.
    """
    import numpy as np
    from scipy import sparse
    from scipy.optimize import Bounds, LinearConstraint, linear_sum_assignment, milp

    k, pieces, singles = final.k, list(final.pieces.values()), final.singles
    servers = len(singles)
    n = servers * k
    counted = known[0], n, known[1]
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

    sizes = stay.sum(axis=1)
    margin = max(1e-3, _RELATIVE_ERROR * sizes.max(initial=0))
    if margin >= 1:
        with suppress(TooMuchWork):
            colors = sorted(map(tuple, stay.repeat(counts, axis=0).tolist()), key=sum, reverse=True)
            opt = cheapest_packing(servers, k, colors, singles, _MAX_STEPS)
            method = "trying every packing"
            return (n + 1, n, method) if opt is None else (opt, opt, method)

    # How many of each kind go to each server, then the single vertices that each server keeps.
    placed = sparse.kron(sparse.eye(len(kinds), len(kinds) + 1), np.ones((1, servers)))
    load = sparse.kron(np.append(sizes, 1)[None, :], sparse.eye(servers))
    nodes = _MAX_WORK // (stay.size + servers)
    call = partial(
        milp,
        -np.append(stay.ravel(), np.ones(servers)),
        constraints=[LinearConstraint(placed, counts, counts), LinearConstraint(load, 0, k)],
        integrality=1,
        bounds=Bounds(0, np.append(counts.repeat(servers), singles)),
        # Presolve has returned wrong verdicts (scipy issues 18907 and 24141).
        options={"mip_rel_gap": 0, "presolve": False, "node_limit": nodes},
    )
    found = guard(call)
    proven, achieved = n + 1 if found.status == 2 else 0, n
    if found.x is not None:
        chosen = np.rint(found.x[: stay.size]).astype(np.int64).reshape(stay.shape)
        room = k - sizes @ chosen
        if room.min() >= 0 and (chosen.sum(axis=1) == counts).all():
            achieved = n - int((stay * chosen).sum() + np.minimum(room, singles).sum())
        if (bound := found.mip_dual_bound) is not None and isfinite(bound):
            # The bound may be the cost of the packing before rounding, whose errors add up.
            proven = min(ceil(n + bound - margin), achieved)
    refuted = upper is not None and proven > upper
    if margin >= 1 or refuted or proven <= known[0]:
        return known[0], achieved, known[1]
    return proven, achieved, "solving a plain integer program"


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
