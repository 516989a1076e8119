"""The choice between the exact value and an interval, for a game in the order `move-first`."""

from dataclasses import replace

import numpy as np

from ...support.budget import Budget
from ...support.progress import Progress
from .exact import cheapest, is_affordable
from .lower import by_groups, by_partners
from .traffic import CHUNK, Ints, Report, Traffic, count_remote
from .upper import good_schedule

_FEW = 10  # requested vertices; with more, no smaller game would be solved exactly
# Shares of the work
_FOR_SCHEDULE, _FOR_GROUPS, _FOR_PARTNERS = 0.55, 0.35, 0.1


def bounds(
    traffic: Traffic, work: float, budget: Budget, progress: Progress | None
) -> tuple[int, int, Ints]:
    """(lower, upper, moves that cost `upper`)."""

    def reporter(task: str) -> Report:
        return lambda done: progress(task, done, len(traffic.pairs)) if progress else None

    unmoved = count_remote(traffic.pairs, lambda ends: ends // traffic.k)
    if unmoved <= 2 * traffic.alpha or traffic.k == 1:
        return unmoved, unmoved, np.empty((0, 3), np.int32)
    small, kept = _smaller(traffic, work)
    if is_affordable(small, work):
        lower, upper, moves = cheapest(small, unmoved, budget, reporter("finding OPT"))
        if kept is not None:
            moves[:, 1], moves[:, 2] = kept.take(moves[:, 1]), kept[moves[:, 2], 0] // traffic.k
        return lower, upper, moves
    from_above, from_below = reporter("bounding OPT from above"), reporter("bounding OPT from below")
    upper, moves = good_schedule(traffic, unmoved, budget.part(_FOR_SCHEDULE * work), from_above)
    groups = by_groups(traffic, budget.part(_FOR_GROUPS * work), from_below)
    partners = by_partners(traffic, budget.part(_FOR_PARTNERS * work), from_below)
    return max(2 * traffic.alpha, groups, partners), upper, moves


def _smaller(traffic: Traffic, work: float) -> tuple[Traffic, Ints | None]:
    """A game with the same OPT, and the vertices that it keeps of each server if not all."""
    k, pairs, requested = traffic.k, traffic.pairs, set[int]()
    for at in range(0, len(pairs), CHUNK):
        requested.update(pairs[at : at + CHUNK].ravel().tolist())
        if len(requested) > min(k, _FEW) or len(pairs) > work:
            return traffic, None
    servers, size = sorted({v // k for v in requested}), len(requested)
    choices = [requested.union(range(s * k, s * k + size)) for s in servers]
    kept = np.array(
        [
            sorted(sorted((v for v in own if v // k == s), key=lambda v: v not in requested)[:size])
            for s, own in zip(servers, choices, strict=True)
        ]
    )
    return replace(traffic, servers=len(servers), k=size, pairs=kept.ravel().searchsorted(pairs)), kept
