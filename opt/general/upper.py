"""A good schedule for any size: now and then, swap vertices while that pays in the near future."""

from contextlib import suppress
from typing import Any

import numpy as np

from ...support.budget import Budget, Undecided
from .traffic import MOST_AT_ONCE, Ints, Report, Traffic, count_remote, graph_of

_MOST_CELLS = 2**22  # in the table of vertices and servers
_FEWEST_COLUMNS = 4  # with fewer, that table says nothing
_SAMPLE = 1000  # requests for each vertex that stand for a longer window
_FULL = 8  # the weight of a request that comes soon
_PLANS = 4  # in the time of one horizon
_SHRINK = 3  # from one horizon to the next
_PATIENCE = 2  # horizons that are worse than the one before, until the search ends


def good_schedule(
    traffic: Traffic, unmoved: int, budget: Budget, report: Report
) -> tuple[int, Ints]:
    """(cost, moves) for the best horizon, from one placement for all requests to ever shorter."""
    best, moves = unmoved, np.empty((0, 3), np.int32)
    if traffic.vertices * min(traffic.servers, _FEWEST_COLUMNS) > _MOST_CELLS:
        return best, moves
    horizon, last, worse = _PLANS * len(traffic.pairs), unmoved, 0
    while horizon > 4 * traffic.alpha and worse < _PATIENCE and budget.work > 0 and budget.seconds:
        cost, found = _follow(traffic, horizon, budget, report)
        if cost < best:
            best, moves = cost, found
        worse = worse + 1 if cost > last and best < unmoved else 0
        horizon, last = min(horizon // _SHRINK, len(traffic.pairs)), cost
    return best, moves


def _follow(traffic: Traffic, horizon: int, budget: Budget, report: Report) -> tuple[int, Ints]:
    """Plan again and again for the next `horizon` requests. When the budget ends, stop moving."""
    pairs, layout, period = traffic.pairs, _Layout(traffic), horizon // _PLANS
    most = min(MOST_AT_ONCE, _SAMPLE * traffic.vertices)
    moves, done, remote = [np.empty((0, 3), np.int32)], 0, 0
    with suppress(Undecided):
        while done < len(pairs):
            report(done)
            window = pairs[done : done + horizon]
            stride = -(-len(window) // most)
            budget.spend(400 + len(window) / stride / 8)
            # The later half counts less and less, since later plans can still serve it.
            left = horizon - np.arange(0, len(window), stride)
            weights = stride * np.minimum(2 * _FULL * left // horizon + 1, _FULL).astype(np.int32)
            del left
            before = layout.where.copy()
            with suppress(Undecided):
                layout.improve(graph_of(window[::stride], weights, traffic.vertices), budget)
            moved = np.flatnonzero(layout.where != before)
            step = np.full_like(moved, done)
            moves.append(np.array([step, moved, layout.where[moved]], np.int32).T)
            remote += count_remote(window[:period], layout.where.take)
            done += period
    remote += count_remote(pairs[done:], layout.where.take)
    schedule = np.concatenate(moves)
    return remote + traffic.alpha * len(schedule), schedule


class _Layout:
    """A placement that swaps improve.

    `pull[v, column[s]]` is what v saves by being on server s. If there are very many servers,
    several share a column. That can mislead a swap, but the cost is counted without the table.
    """

    def __init__(self, traffic: Traffic) -> None:
        self.fee = _FULL * traffic.alpha
        self.everyone = np.arange(traffic.vertices)
        self.members = self.everyone.reshape(traffic.servers, traffic.k).copy()
        self.where = self.everyone // traffic.k
        self.columns = min(traffic.servers, _MOST_CELLS // traffic.vertices)
        self.column = np.arange(traffic.servers) % self.columns
        self.ties = np.zeros(traffic.vertices, np.int32)  # to the vertex in hand

    def improve(self, graph: Any, budget: Budget) -> None:
        everyone, where, column = self.everyone, self.where, self.column
        self.graph = graph
        entries = graph.data, column.astype(np.int32)[where][graph.indices], graph.indptr
        self.pull = pull = type(graph)(entries, shape=(len(where), self.columns)).toarray()
        pull[everyone, column[where]] += self.fee
        swapped = True
        while swapped:
            budget.spend(30 + pull.size / 500)
            gains = pull.max(1) - pull[everyone, column[where]]
            eager = np.flatnonzero((gains > 0) & (np.diff(graph.indptr) > 0))
            swapped = False
            for vertex in eager[np.argsort(-gains[eager], kind="stable")].tolist():
                budget.spend(25 + self.members.shape[1] / 50)
                swapped |= self._swap(vertex)

    def _swap(self, v: int) -> bool:
        """Send v to the server that pulls it most, if some vertex there makes that pay."""
        pull, where, column = self.pull, self.where, self.column
        partners, weights = self._partners(v)
        servers, source = where[partners], where[v]
        target = servers[pull[v].take(column[servers]).argmax()]
        here, there = column[source], column[target]
        if (gain := pull[v, there] - pull[v, here]) <= 0:
            return False
        others = self.members[target]
        self.ties[partners] = weights
        gains = pull[:, here][others] - pull[:, there][others] - 2 * self.ties[others]
        self.ties[partners] = 0
        if gain + gains[seat := gains.argmax()] <= 0:
            return False
        other, own = others[seat], self.members[source]
        own[(own == v).argmax()], others[seat] = other, v
        where[v], where[other] = target, source
        for vertex, old, new in (v, here, there), (other, there, here):
            partners, weights = self._partners(vertex)
            pull[:, old][partners] -= weights
            pull[:, new][partners] += weights
        return True

    def _partners(self, v: int) -> tuple[Ints, Ints]:
        row = slice(*self.graph.indptr[v : v + 2].tolist())
        return self.graph.indices[row].astype(np.intp), self.graph.data[row]
