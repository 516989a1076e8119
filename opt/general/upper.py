"""A good schedule for any size: plan again and again for the requests that come next."""

from contextlib import suppress
from random import Random

import numpy as np

from ...support.budget import Budget, Undecided
from .swaps import Swapper
from .traffic import MOST_AT_ONCE, Ints, Report, Traffic, count_remote, graph_of, no_moves

_SAMPLE = 1000  # requests for each vertex, which stand for a longer window
_FULL = 32  # the weight of the next request; it falls to 0 at the horizon
_FEE = 27  # for each unit of α; below _FULL, since a move goes on paying past the horizon
_PLANS = 8  # within one horizon
_SHRINK = 3  # from one horizon to the next
_PATIENCE = 2  # horizons in a row that are no better than the one before
_RETRIES = (1, 0.5, 1.5, 0.75, 2) * 4  # as multiples of the best horizon so far
_RETRY_WORK = 3_000_000  # after which no further retry begins


def good_schedule(
    traffic: Traffic, unmoved: int, budget: Budget, report: Report
) -> tuple[int, Ints]:
    """(cost, moves). Try ever shorter horizons, and then those near the best with more care."""
    best, moves, steps = unmoved, no_moves(), len(traffic.pairs)
    # The first horizon is so long that it has one plan, and so one placement for all requests.
    horizon = best_horizon = _PLANS * steps
    last, worse = unmoved, 0
    while horizon > _PLANS * traffic.alpha and worse < _PATIENCE and _lasts(budget):
        cost, found = _follow(traffic, horizon, None, budget, report)
        if cost < best:
            best, moves, best_horizon = cost, found, horizon
        worse = worse + 1 if cost >= last and best < unmoved else 0
        horizon, last = min(horizon // _SHRINK, steps), cost

    rng, work = Random(0), budget.work
    for factor in _RETRIES:
        if not _lasts(budget) or budget.work < work - _RETRY_WORK:
            break
        # Horizons far past the last request are all alike.
        horizon = max(_PLANS, int(factor * min(best_horizon, 2 * steps)))
        cost, found = _follow(traffic, horizon, rng, budget, report)
        if cost < best:
            best, moves, best_horizon = cost, found, horizon
    return best, moves


def _lasts(budget: Budget) -> bool:
    return budget.work > 0 and budget.seconds > 0


def _follow(
    traffic: Traffic, horizon: int, rng: Random | None, budget: Budget, report: Report
) -> tuple[int, Ints]:
    """The schedule for one horizon, and its cost. When the budget ends, it stops moving."""
    pairs, swapper, period = traffic.pairs, Swapper(traffic, budget), horizon // _PLANS
    where, most = swapper.where, min(MOST_AT_ONCE, _SAMPLE * traffic.vertices)
    moves, done, remote = [no_moves()], 0, 0
    with suppress(Undecided):
        while done < len(pairs):
            report(done)
            window = pairs[done : done + horizon]
            stride = -(-len(window) // most)
            sample = window[::stride]
            budget.spend(400 + len(sample) / 10 + traffic.vertices / 30)
            # A swap can wait until one of its vertices is about to pay.
            soon = window[:period:stride]
            urgent = np.unique(soon[where[soon[:, 0]] != where[soon[:, 1]]])
            if len(urgent):
                weights = _FULL - _FULL * np.arange(0, len(window), stride) // horizon
                weights, before = weights.astype(np.int32), where.copy()
                fee = -(-_FEE * traffic.alpha // stride)
                with suppress(Undecided):
                    swapper.improve(graph_of(sample, weights, len(where)), fee, urgent, rng)
                moved = np.flatnonzero(where != before)
                moves.append(np.array([np.full_like(moved, done), moved, where[moved]], np.int32).T)
            remote += count_remote(window[:period], where.take)
            done += period
    remote += count_remote(pairs[done:], where.take)
    schedule = np.concatenate(moves)
    return remote + traffic.alpha * len(schedule), schedule
