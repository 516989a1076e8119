"""The linear program that mixes known fillings so that every piece is placed once.

Its dual values are the next prices to try. It only steers: no bound rests on its arithmetic.
"""

from typing import NamedTuple

import numpy as np

from ....support.budget import Budget
from .cases import Subproblem
from .items import Flags, Floats, Ints, Items
from .simplex import simplex

_POOL = 1000


class Duals(NamedTuple):
    """A dual solution: prices, and the most that a known filling of each server earns at them.

    `held` says that the prices would have left their box.
    """

    prices: Floats
    earnings: Floats
    held: bool


class Master:
    """The master program, with a row for each piece and then for each server.

    Each piece has three columns ahead of the fillings: two keep its price in a box, and one draws
    it to the middle. Its favorite server's row is subtracted from its own, so that a filling has
    entries only where it differs from what usually goes there.
    """

    def __init__(self, items: Items) -> None:
        self.items, pieces = items, len(items.size)
        self.favorites, self.first = items.stays.argmax(axis=1), 3 * pieces
        sums = np.append(np.zeros(pieces), np.ones(items.servers))
        self._program = simplex(sums, pivot_work=30 + pieces / 20)
        self._feasible = False  # whether the last mix still is; new fillings leave it so
        columns = np.arange(self.first)
        self._program.add(
            np.zeros(self.first), columns, columns % pieces, np.repeat([-1.0, 1, 1], pieces)
        )
        self.fillings = np.zeros((0, pieces), dtype=bool)
        self.servers = np.zeros(0, dtype=np.intp)
        self._weights, self._last_used, self._solves = np.zeros(0), np.zeros(0), 0

    def add(self, servers: Ints, fillings: Flags) -> None:
        unusual = fillings.astype(float) - (servers[:, None] == self.favorites)
        entries = np.hstack([unusual, servers[:, None] == np.arange(self.items.servers)])
        columns, rows = np.nonzero(entries)
        self._program.add(
            -self.items.kept(servers, fillings), columns, rows, entries[columns, rows]
        )
        self.fillings = np.vstack([self.fillings, fillings])
        self.servers = np.append(self.servers, servers)
        self._last_used = np.append(self._last_used, np.full(len(servers), self._solves))

    def restrict(self, case: Subproblem) -> None:
        """Use only the fillings of this case, and forget those that have long been of no use."""
        if len(self.servers) > 2 * (pool := max(_POOL, 10 * self.items.servers)):
            stale = np.sort(np.argsort(self._last_used)[:-pool])
            self._program.delete(stale + self.first)
            self.fillings = np.delete(self.fillings, stale, axis=0)
            self.servers = np.delete(self.servers, stale)
            self._last_used = np.delete(self._last_used, stale)
        fits = np.where(self.fillings, case.allowed[self.servers], ~case.fixed[self.servers])
        n, limits = len(fits), np.where(fits.all(axis=1), np.inf, 0)
        self._program.set_bounds(np.arange(n) + self.first, np.zeros(n), limits)
        self._feasible = False

    def pull(self, strength: float) -> None:
        """Let each piece be placed this much too often or too seldom.

        A price then leaves the middle of its box only for a reason. Unequal pulls avoid ties.
        """
        n = len(self.favorites)
        pulls = strength * (1 + np.arange(n) * 0.618 % 1)
        self._program.set_bounds(np.arange(2 * n, 3 * n), -pulls, pulls)

    def solve(self, middle: Floats, box: Floats, budget: Budget) -> Duals:
        pieces = len(middle)
        costs = np.concatenate([box + middle, box - middle, -middle])
        self._program.set_costs(np.arange(self.first), costs)
        found = self._program.solve(budget, dual=not self._feasible)
        weights, duals, self._feasible = found.values, -found.duals, True
        self._weights, self._solves = weights[self.first :], self._solves + 1
        self._last_used[np.abs(found.reduced[self.first :]) < 1e-6] = self._solves
        prices = duals[:pieces]
        earnings = duals[pieces:] - np.bincount(self.favorites, prices, self.items.servers)
        return Duals(prices, earnings, bool(weights[: 2 * pieces].max() > 1e-6))

    def shares(self) -> Floats:
        """How much of each piece the last mix puts on each server."""
        used = np.flatnonzero(self._weights > 1e-7)
        shares = np.zeros((self.items.servers, len(self.items.size)))
        np.add.at(shares, self.servers[used], self.fillings[used] * self._weights[used, None])
        return shares
