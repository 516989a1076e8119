"""Local search for a placement that cuts little of a graph, and is near the one before."""

from random import Random
from typing import Any

import numpy as np

from ...support.budget import Budget
from .traffic import Ints, Traffic

_MOST_CELLS = 2**22  # in the table of vertices and servers
_FEWEST_COLUMNS = 4  # with fewer, that table says nothing
_SWEEPS = 20  # of annealing
_HEAT = 0.4  # at first, as a share of the weight that holds a typical vertex on its server


def has_room(traffic: Traffic) -> bool:
    return traffic.vertices * min(traffic.servers, _FEWEST_COLUMNS) <= _MOST_CELLS


class Swapper:
    """A placement, `where`, that swaps improve. It is balanced even if the budget runs out.

    `pull[v, column[s]]` is what v saves by being on server s. If there are very many servers,
    several share a column. That can mislead a swap, but no cost is counted from this table.
    """

    def __init__(self, traffic: Traffic, budget: Budget) -> None:
        self.budget, self.k = budget, traffic.k
        self.members = np.arange(traffic.vertices).reshape(traffic.servers, traffic.k)
        self.where = np.arange(traffic.vertices) // traffic.k
        self.columns = min(traffic.servers, _MOST_CELLS // traffic.vertices)
        self.column = np.arange(traffic.servers) % self.columns
        self.ties = np.zeros(traffic.vertices, np.int32)  # to the vertex being tried

    def improve(self, graph: Any, fee: int, urgent: Ints, rng: Random | None) -> None:
        """Swap the `urgent` vertices with any others, at a `fee` for each move. `rng` anneals."""
        self.budget.spend(len(self.where) * self.columns / 500)
        own = self.column[self.where].astype(np.int32)
        entries = graph.data, own[graph.indices], graph.indptr
        self.graph, self.saved = graph, 0
        self.pull = type(graph)(entries, shape=(len(own), self.columns)).toarray()
        self.pull[np.arange(len(own)), own] += fee
        self._descend(urgent)
        if rng:
            self._anneal(fee, urgent, rng)
        del self.graph, self.pull

    def _descend(self, urgent: Ints) -> None:
        before = None
        while self.saved != before:
            before = self.saved
            self.budget.spend(20 + len(urgent) * self.columns / 500)
            gains = self.pull[urgent].max(1) - self._held(urgent)
            eager = urgent[np.argsort(-gains, kind="stable")[: np.count_nonzero(gains)]]
            for v in eager.tolist():
                partners, weights = self._partners(v)
                self._try(v, int(np.bincount(self.where[partners], weights).argmax()), 0)

    def _anneal(self, fee: int, urgent: Ints, rng: Random) -> None:
        """Allow swaps that lose, ever less. Keep the outcome only if it is better."""
        where, members, saved = self.where.copy(), self.members.copy(), self.saved
        heat = _HEAT * (self._held(np.flatnonzero(np.diff(self.graph.indptr))).mean() - fee)
        try:
            for left in range(_SWEEPS, 0, -1):
                for v in rng.sample(urgent.tolist(), len(urgent)):
                    partners = self._partners(v)[0]
                    target = self.where[partners[rng.randrange(len(partners))]]
                    self._try(v, target, max(heat, 0) * left / _SWEEPS * rng.expovariate(1))
            self._descend(urgent)
        finally:
            if self.saved <= saved:
                self.where[:], self.members[:] = where, members

    def _try(self, v: int, target: int, loss: float) -> None:
        """Swap v with the best vertex on `target`, if that loses less than `loss`."""
        self.budget.spend(6 + len(self.members) / 2000)
        pull, source = self.pull, self.where[v]
        here, there = self.column[source], self.column[target]
        if here == there or (gain := int(pull[v, there] - pull[v, here])) <= -loss:
            return
        self.budget.spend(20 + self.k / 50)
        (partners, weights), others = self._partners(v), self.members[target]
        self.ties[partners] = weights
        gains = pull[:, here][others] - pull[:, there][others] - 2 * self.ties[others]
        self.ties[partners] = 0
        if (gain := gain + int(gains[seat := gains.argmax()])) <= -loss:
            return
        other, own = others[seat], self.members[source]
        own[(own == v).argmax()], others[seat] = other, v
        self.where[v], self.where[other] = target, source
        self.saved += gain
        for vertex, old, new in (v, here, there), (other, there, here):
            partners, weights = self._partners(vertex)
            pull[:, old][partners] -= weights
            pull[:, new][partners] += weights

    def _held(self, vertices: Ints) -> Ints:
        held: Ints = self.pull[vertices, self.column[self.where[vertices]]]
        return held

    def _partners(self, v: int) -> tuple[Ints, Ints]:
        row = slice(*self.graph.indptr[v : v + 2].tolist())
        return self.graph.indices[row].astype(np.intp), self.graph.data[row]
