"""Local search for a placement that cuts little of a graph, and is near the one before."""

from random import Random
from typing import Any

import numpy as np

from ...support.budget import Budget
from .traffic import Ints

_TRIFLE = 0.02  # a sweep that adds no more than this share to the saving is the last
_HEAT = 0.4  # at first, as a share of the weight that holds a typical vertex on its server


class Swapper:
    """A placement, `where`, that swaps improve. It is balanced even if the budget runs out.

    A server's pull on a vertex is the weight of its partners there, plus the fee if it began there.
    A table of all pulls would be too large. So `held` has the pull of each vertex's own server,
    `toward` that of the one server in `focus`, and vertices are tried server by server.
    """

    def __init__(self, where: Ints, k: int, budget: Budget) -> None:
        self.where, self.k, self.budget = where, k, budget
        self.members = where.argsort(kind="stable").reshape(-1, k)
        self.toward = np.zeros(len(where), np.int32)
        self.pulled: list[Ints] = []  # where `toward` may be other than 0
        # Zero between uses
        self.by_vertex = np.zeros(len(where), np.int32)
        self.by_server = np.zeros(len(self.members), np.int32)

    def improve(self, graph: Any, fee: int, urgent: Ints, sweeps: int, rng: Random | None) -> None:
        """Swap the `urgent` vertices with any others, at a `fee` for each move."""
        self.starts, self.partners, self.weights = graph.indptr, graph.indices, graph.data
        self.home, self.natives = self.where.copy(), self.members.copy()
        self.fee, self.saved, self.focus = fee, 0, -1
        servers, ones = self.where.astype(np.int32), np.ones(len(self.where), np.int32)
        together = servers[graph.indices] == np.repeat(servers, np.diff(graph.indptr))
        inside = type(graph)((graph.data * together, graph.indices, graph.indptr), graph.shape)
        self.held, self.total = inside @ ones + fee, graph @ ones + fee
        self._descend(urgent)
        if rng:
            self._anneal(urgent, sweeps, rng)

    def _descend(self, urgent: Ints) -> None:
        first = self.saved
        while True:
            before = self.saved
            self.budget.spend(10 + len(urgent) / 50)
            loose = urgent[2 * self.held[urgent] < self.total[urgent]]
            for v in loose[np.lexsort((self.held[loose], self.where[loose]))].tolist():
                self._try(v, None, 0)
            if self.saved - before <= _TRIFLE * (self.saved - first):
                return

    def _anneal(self, urgent: Ints, sweeps: int, rng: Random) -> None:
        """Allow swaps that lose, ever less. Keep the outcome only if it is better."""
        where, members, saved = self.where.copy(), self.members.copy(), self.saved
        heat = _HEAT * max(0, self.held[self.total > self.fee].mean() - self.fee)
        try:
            for left in range(sweeps, 0, -1):
                for v in urgent[self.where[urgent].argsort(kind="stable")].tolist():
                    self._try(v, rng, heat * left / sweeps * rng.expovariate(1))
            self._descend(urgent)
        finally:
            if self.saved <= saved:
                self.where[:], self.members[:] = where, members

    def _try(self, v: int, rng: Random | None, loss: float) -> None:
        """Send v to its best server, or a random partner's, if that loses less than `loss`."""
        where, held, pulls = self.where, self.held, self.by_server
        partners, weights = self._row(v)
        self.budget.spend(8 + len(partners) / 50)
        servers, source = where[partners], where[v]
        np.add.at(pulls, servers, weights)
        pulls[home := self.home[v]] += self.fee
        target = servers[rng.randrange(len(servers)) if rng else pulls[servers].argmax()]
        gain = int(pulls[target] - held[v])
        pulls[servers] = pulls[home] = 0
        if target == source or gain <= -loss:
            return

        self.budget.spend(8 + self.k / 100)
        self._focus_on(source)
        others = self.members[target]
        self.by_vertex[partners] = 2 * weights  # the two stay apart
        gains = self.toward[others] - held[others] - self.by_vertex[others]
        self.by_vertex[partners] = 0
        if (gain := gain + int(gains[seat := gains.argmax()])) > -loss:
            other, own = others[seat], self.members[source]
            own[(own == v).argmax()], others[seat] = other, v
            self._move(v, target)
            self._move(other, source)
            self.saved += gain
            self.budget.spend(25)

    def _move(self, v: int, target: int) -> None:
        """One of the two servers is in focus."""
        partners, weights = self._row(v)
        servers = self.where[partners]
        joined = weights * (servers == target)
        self.held[partners] += joined - weights * (servers == self.where[v])
        self.held[v] = joined.sum() + (self.fee if target == self.home[v] else 0)
        self.toward[partners] += weights if target == self.focus else -weights
        self.pulled.append(partners)
        self.where[v] = target

    def _focus_on(self, server: int) -> None:
        if server == self.focus:
            return
        for vertices in self.pulled:
            self.toward[vertices] = 0
        members = self.members[server]
        ends = self.starts[members + 1]
        sizes = ends - self.starts[members]
        passed = sizes.cumsum()
        entries = (ends - passed).repeat(sizes) + np.arange(passed[-1])
        self.focus, self.pulled = server, [self.natives[server], self.partners[entries]]
        self.toward[self.natives[server]] = self.fee
        np.add.at(self.toward, self.pulled[1], self.weights[entries])
        self.budget.spend(15 + len(entries) / 80)

    def _row(self, v: int) -> tuple[Ints, Ints]:
        row = slice(*self.starts[v : v + 2].tolist())
        return self.partners[row].astype(np.intp), self.weights[row]
