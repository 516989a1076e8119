"""A lower bound: put a price on each piece, and let every server fill itself as it likes best."""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from ...budget import Budget, Undecided
from ...guard import guarded
from .items import Floats, Ints, Items, Table

# Prices are multiples of 1/_GRID, so that every sum below is exact in floating point.
_GRID = 2**12
_MAX_LP_VARIABLES = 30_000


def _on_grid(values: Floats) -> Floats:
    return np.round(values * _GRID) / _GRID


class Filling:
    """The best that one server can do at given prices.

    At any rate per vertex, a piece's value exceeds or falls short of its size's worth by a margin.
    A filling within some distance of the bound at that rate follows the sign of every larger
    margin, so only the core of small margins needs a table.
    """

    def __init__(self, items: Items, server: int, prices: Floats, within: float = 0) -> None:
        values, sizes = items.stays[:, server] - prices, items.size
        rates = values / sizes
        order = np.argsort(-rates)
        critical = min(int(np.searchsorted(sizes[order].cumsum(), items.capacity)), len(order) - 1)
        rate = round(rates[order[critical]] * _GRID) / _GRID
        margins = values - rate * sizes
        rooms = np.arange(items.most_room + 1)
        kept = np.minimum(rooms, items.singles[server])
        bound = margins[margins > 0].sum() + (kept + rate * (items.capacity - rooms)).max()

        order = np.argsort(np.abs(margins))
        distances = np.abs(margins[order])
        count = 24
        while True:
            self.core, rest = order[:count], order[count:]
            self.fixed = rest[margins[rest] > 0]
            limit = items.capacity - int(sizes[self.fixed].sum())
            self.value = -math.inf
            if limit >= 0:
                self.values = values[self.core].tolist()
                self.table = Table(sizes[self.core].tolist(), self.values, limit)
                self.loads = limit - rooms[: limit + 1]
                self.extra = kept[: limit + 1] + values[self.fixed].sum()
                totals = self.table.best[-1, self.loads] + self.extra
                self.load, self.value = int(self.loads[totals.argmax()]), float(totals.max())
            needed = int(np.searchsorted(distances, bound - self.value + within, "right"))
            if needed <= count:
                return
            count = min(needed, 2 * count)

    def pieces(self) -> Ints:
        return np.concatenate([self.fixed, self.core[self.table.chosen(self.load)]])

    def all_within(self, within: float) -> Iterator[list[int]]:
        """Every filling at most this far below the best."""
        at, sizes, core = self.table.best.item, self.table.sizes, self.core.tolist()
        least, fixed = self.value - within, self.fixed.tolist()
        stack = [
            (len(core), int(n), float(x), fixed)
            for n, x in zip(self.loads, self.extra, strict=True)
        ]
        while stack:
            index, load, value, taken = stack.pop()
            if load < 0 or value + at(index, load) < least:
                continue
            if not load:
                yield taken
                continue
            index -= 1
            stack.append((index, load, value, taken))
            stack.append(
                (index, load - sizes[index], value + self.values[index], [*taken, core[index]])
            )


class Lagrange:
    """Improves the prices by the volume algorithm, a subgradient method with averaged steps."""

    def __init__(self, items: Items, budget: Budget) -> None:
        self.items = items
        self.rates = _rates(items, budget)
        # Halfway between a piece's best two servers, so that clear cases stay out of every core.
        gains = np.sort(items.stays - np.outer(items.size, self.rates), axis=1)
        self.prices = gains[:, -2:].mean(axis=1)
        self.kept = math.inf  # no packing keeps more vertices in place
        self._direction = np.zeros(len(self.prices))
        self._taken = np.zeros(items.stays.shape)
        self._step, self._failures = 1.0, 0

    @property
    def lower(self) -> int:
        return self.items.problem.vertices - math.floor(self.kept) if self.kept < math.inf else 0

    @property
    def shares(self) -> Floats:
        """How each piece has lately been divided among the servers that wanted it."""
        shares: Floats = self._taken / np.maximum(self._taken.sum(axis=1, keepdims=True), 1e-9)
        return shares

    def improve(self, rounds: int, budget: Budget) -> None:
        items = self.items
        for _ in range(rounds):
            if self._step < 0.003:
                return
            length = float(np.linalg.norm(self._direction)) or 1.0
            prices = _on_grid(self.prices - self._step / length * self._direction)
            kept, unplaced = float(prices.sum()), np.ones(len(prices))
            for server in range(items.servers):
                budget.spend(0)
                filling = Filling(items, server, prices)
                kept += filling.value
                taken = filling.pieces()
                unplaced[taken] -= 1
                self._taken[:, server] *= 0.995
                self._taken[taken, server] += 1
            first = self.kept == math.inf
            self._direction = unplaced if first else 0.9 * self._direction + 0.1 * unplaced
            if kept < self.kept:
                self.prices, self.kept, self._failures = prices, kept, 0
                self._step *= 1.1 if unplaced @ self._direction >= 0 else 1
            else:
                self._failures += 1
                self._step *= 1 if self._failures % 10 else 0.66


def _rates(items: Items, budget: Budget) -> Floats:
    """What a place on each server is worth, by the linear program if that is small."""
    pieces, servers = items.stays.shape
    if items.stays.size <= _MAX_LP_VARIABLES:
        limits = np.append(np.full(items.stays.size, np.inf), items.singles)
        call = partial(
            linprog,
            -np.append(items.stays.ravel(), np.ones(servers)),
            A_ub=sparse.kron(np.append(items.size, 1)[None, :], sparse.eye(servers)),
            b_ub=np.full(servers, items.capacity),
            A_eq=sparse.kron(sparse.eye(pieces, pieces + 1), np.ones((1, servers))),
            b_eq=np.ones(pieces),
            bounds=np.column_stack([np.zeros(len(limits)), limits]),
            options={"time_limit": budget.seconds},
        )
        with suppress(Undecided):
            if (found := guarded(call, budget)).status == 0:
                return -np.asarray(found.ineqlin.marginals)
    return np.zeros(servers)
