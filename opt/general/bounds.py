"""The choice between the exact value and an interval, for a game in the order `move-first`."""

from itertools import chain

import numpy as np

from ...support.budget import Budget
from ...support.progress import Progress
from .exact import MOST_K, cheapest, is_affordable
from .lower import by_groups, by_partners, by_servers
from .traffic import CHUNK, Ints, Report, Traffic, count_remote, no_moves
from .upper import good_schedule

_FOR_SCHEDULE, _FOR_GROUPS, _FOR_PARTNERS = 0.6, 0.32, 0.08  # shares of the work


def bounds(
    traffic: Traffic, work: float, budget: Budget, progress: Progress | None
) -> tuple[int, int, Ints]:
    """(lower, upper, moves that cost `upper`)."""
    k, alpha, pairs = traffic.k, traffic.alpha, traffic.pairs

    def reporter(task: str) -> Report:
        return lambda done: progress(task, done, len(pairs)) if progress else None

    unmoved = count_remote(pairs, lambda ends: ends // k)
    if unmoved <= 2 * alpha or k == 1:
        return unmoved, unmoved, no_moves()
    exactly = reporter("finding OPT")
    kept = _vertices_that_matter(traffic)
    if kept is not None and is_affordable(len(kept), len(kept[0]), len(pairs), work):
        small = Traffic(len(kept), len(kept[0]), alpha, kept.ravel().searchsorted(pairs))
        lower, upper, moves = cheapest(small, unmoved, budget, exactly)
        moves[:, 1], moves[:, 2] = kept.take(moves[:, 1]), kept[moves[:, 2], 0] // k
        return lower, upper, moves
    if is_affordable(traffic.servers, k, len(pairs), work):
        return cheapest(traffic, unmoved, budget, exactly)

    above, below = reporter("bounding OPT from above"), reporter("bounding OPT from below")
    servers = by_servers(traffic)
    # First, since it is one pass: on a busy machine the search would leave it no time.
    groups = by_groups(traffic, budget.part(_FOR_GROUPS * work), below)
    upper, moves = good_schedule(traffic, unmoved, budget.part(_FOR_SCHEDULE * work), above)
    partners = by_partners(traffic, budget.part(_FOR_PARTNERS * work), below)
    return max(2 * alpha, servers, groups, partners), upper, moves


def _vertices_that_matter(traffic: Traffic) -> Ints | None:
    """If few vertices are requested: a smaller game with the same OPT, one row for each server."""
    k, requested = traffic.k, set[int]()
    for at in range(0, len(traffic.pairs), CHUNK):
        requested.update(traffic.pairs[at : at + CHUNK].ravel().tolist())
        if len(requested) > min(k, max(MOST_K.values())):
            return None
    size, rows = len(requested), []
    for server in sorted({v // k for v in requested}):
        own = (v for v in requested if v // k == server)
        first = dict.fromkeys(chain(own, range(server * k, server * k + size)))
        rows.append(sorted(list(first)[:size]))
    return np.array(rows)
