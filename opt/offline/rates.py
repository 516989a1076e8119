"""A lower bound from a rate for each server, which a piece pays for every vertex it puts there."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from ...support.budget import Budget, Undecided
from .problem import Kind, LowerProof, Problem

_SCALE = 720_720  # every number up to 16 divides it, so that most rates need no rounding
_MAX_ROWS = 50_000


def proof_by_rates(problem: Problem, rates: Sequence[int], scale: int) -> LowerProof:
    """The bound at `rates[s] / scale` for each vertex on server s. The rates are not negative."""
    kept = problem.capacity * sum(rates)
    for size, stays, count in _with_singles(problem):
        kept += count * max(0, *(scale * stay - size * rates[s] for s, stay in stays.items()))
    return LowerProof(
        problem.vertices - kept // scale, "rates", {"scale": scale, "rates": list(rates)}
    )


def best_rates(problem: Problem, budget: Budget) -> LowerProof:
    """By the dual of the linear program. If that is too large or too slow, all rates are 0."""
    import numpy as np
    from scipy.optimize import linprog
    from scipy.sparse import csr_array

    from ..guard import guarded

    # A variable for each rate, then one for what each kind keeps after paying.
    kinds, servers = _with_singles(problem), problem.servers
    rates = [0] * servers
    if sum(len(kind.stays) for kind in kinds) <= _MAX_ROWS:
        server, own, size, stay = np.array(
            [(s, i, k.size, n) for i, k in enumerate(kinds, servers) for s, n in k.stays.items()],
            dtype=np.int32,
        ).T
        rows = np.tile(np.arange(len(stay), dtype=np.int32), 2)
        entries = -np.append(size, np.ones(len(stay))), (rows, np.append(server, own))
        call = partial(
            linprog,
            [problem.capacity] * servers + [kind.count for kind in kinds],
            A_ub=csr_array(entries, shape=(len(stay), servers + len(kinds))),
            b_ub=-stay,
            options={"time_limit": budget.seconds},
        )
        with suppress(Undecided):
            if (found := guarded(call, budget)).status == 0:
                rates = [max(0, round(rate * _SCALE)) for rate in found.x[:servers]]
    return proof_by_rates(problem, rates, _SCALE)


def _with_singles(problem: Problem) -> list[Kind]:
    return [*problem.kinds, *(Kind(1, {s: 1}, n) for s, n in enumerate(problem.singles) if n)]
