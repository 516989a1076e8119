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
_RETRIES = (1, 2, 4, 1.4, 0.7) * 5  # as multiples of the best horizon so far
_RETRY_WORK = 4_000_000
_FIRST_SWEEPS, _LATER_SWEEPS = 100, 8  # of annealing; the first plan moves by far the most
_ANEW = 0.4  # the share of retries that keep nothing of the best schedule


def good_schedule(
    traffic: Traffic, unmoved: int, budget: Budget, report: Report
) -> tuple[int, Ints]:
    """(cost, moves). Try ever shorter horizons, and then anneal with those near the best."""
    best, moves, steps = unmoved, no_moves(), len(traffic.pairs)
    # The first horizon is so long that it has one plan, and so one placement for all requests.
    # On a long trace the work may last for one horizon only, so that is a middling one.
    horizon = best_horizon = _PLANS * steps if steps <= 2 * MOST_AT_ONCE else steps // _SHRINK
    last, worse = unmoved, 0
    while horizon > _PLANS * traffic.alpha and worse < _PATIENCE and _lasts(budget):
        found = _follow(traffic, moves, 0, horizon, None, budget, report)
        if (cost := _replay(traffic, found)) < best:
            best, moves, best_horizon = cost, found, horizon
        worse = worse + 1 if cost >= last and best < unmoved else 0
        horizon, last = min(horizon // _SHRINK, steps), cost

    rng, retries = Random(0), budget.part(_RETRY_WORK)
    for done, factor in enumerate(_RETRIES):
        if not (_lasts(budget) and _lasts(retries)):
            break
        # Later retries keep ever more of the best schedule, so that their gains add up.
        used = max(done / len(_RETRIES), 1 - retries.work / _RETRY_WORK)
        start = int(steps * max(0, used - _ANEW) / (1 - _ANEW))
        # Horizons far past the last request are all alike.
        horizon = max(_PLANS, int(factor * min(best_horizon, 2 * steps)))
        found = _follow(traffic, moves, start, horizon, rng, retries, report)
        if (cost := _replay(traffic, found)) < best:
            best, moves, best_horizon = cost, found, horizon
    return best, moves


def _lasts(budget: Budget) -> bool:
    return budget.work > 0 and budget.seconds > 0


def _follow(
    traffic: Traffic,
    earlier: Ints,
    start: int,
    horizon: int,
    rng: Random | None,
    budget: Budget,
    report: Report,
) -> Ints:
    """Keep the `earlier` moves before `start`, and plan from there while the budget lasts."""
    pairs, period = traffic.pairs, horizon // _PLANS
    moves, where = [earlier[earlier[:, 0] < start]], np.arange(traffic.vertices) // traffic.k
    for _, vertex, server in moves[0].tolist():
        where[vertex] = server
    swapper, most = Swapper(where, traffic.k, budget), min(MOST_AT_ONCE, _SAMPLE * len(where))
    with suppress(Undecided):
        budget.spend(len(pairs) / 50)  # for the count of its cost
        for now in range(start, len(pairs), period):
            report(now)
            window = pairs[now : now + horizon]
            stride = -(-len(window) // most)
            sample = window[::stride]
            budget.spend(400 + len(sample) / 10 + len(where) / 30)
            # A swap can wait until one of its vertices is about to pay.
            soon = window[:period:stride]
            if not len(urgent := np.unique(soon[where[soon[:, 0]] != where[soon[:, 1]]])):
                continue
            weights = _FULL - _FULL * np.arange(0, len(window), stride) // horizon
            weights, before = weights.astype(np.int32), where.copy()
            fee = -(-_FEE * traffic.alpha // stride)
            sweeps = _LATER_SWEEPS if now else _FIRST_SWEEPS
            with suppress(Undecided):
                swapper.improve(graph_of(sample, weights, len(where)), fee, urgent, sweeps, rng)
            moved = np.flatnonzero(where != before)
            moves.append(np.array([np.full_like(moved, now), moved, where[moved]], np.int32).T)
    return np.concatenate(moves)


def _replay(traffic: Traffic, moves: Ints) -> int:
    """The cost of a schedule. It is `cost_of` for arrays, and many times as fast."""
    where, paid, cost = np.arange(traffic.vertices) // traffic.k, 0, traffic.alpha * len(moves)
    times, firsts = np.unique(moves[:, 0], return_index=True)
    for now, step in zip(times.tolist(), np.split(moves, firsts)[1:], strict=True):
        cost += count_remote(traffic.pairs[paid:now], where.take)
        where[step[:, 1]], paid = step[:, 2], now
    return cost + count_remote(traffic.pairs[paid:], where.take)
