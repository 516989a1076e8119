"""Simulated annealing for a first packing: each move splits two servers' pieces anew."""

import numpy as np

from ....support.budget import Budget
from .items import Floats, Ints, Items, Knapsack

_CORE = 16


class Annealing:
    def __init__(self, items: Items, start: Ints, rates: Floats, rng: np.random.Generator) -> None:
        self.items, self.rng = items, rng
        self.best, self.where = start, start.copy()
        loads = np.bincount(start, items.size, items.servers).astype(np.intp)
        self.rooms: list[int] = (items.capacity - loads).tolist()
        gains = items.stays - np.outer(items.size, rates)
        self.regret = gains.max(axis=1)[:, None] - gains

    def run(self, gap: int, budget: Budget) -> None:
        """Cool down, and stop early once `gap` more vertices stay in place."""
        # The gap on each server says how much noise it takes to get out of a local optimum.
        hot = min(2.0, max(0.1, gap / self.items.servers / 2))
        moves = 100 * self.items.servers + len(self.where)
        gained = most = 0.0
        for temperature in np.geomspace(hot, 0.02, moves).tolist():
            if most >= gap or not budget.seconds:
                return
            gained += self._split(*self._two_servers(temperature), temperature)
            if gained > most:
                self.best, most = self.where.copy(), gained

    def _two_servers(self, temperature: float) -> tuple[int, int]:
        """Some piece's server, and a better one for it. Misplaced pieces are drawn more often."""
        rng, where = self.rng, self.where
        piece = int(rng.integers(len(where)))
        if rng.random() < 0.5:
            imbalance = np.abs(np.array(self.rooms) - self.items.singles)[where] / 10
            urgency = self.regret[np.arange(len(where)), where] + imbalance + 1e-3
            piece = int((urgency * rng.random(len(where)) ** 4).argmax())
        losses = self.regret[piece] - 4 * temperature * rng.gumbel(size=self.items.servers)
        losses[where[piece]] = np.inf
        return int(where[piece]), int(losses.argmin())

    def _split(self, a: int, b: int, temperature: float) -> float:
        items, where, rooms = self.items, self.where, self.rooms
        both = np.flatnonzero((where == a) | (where == b))
        on_a = where[both] == a
        noise = temperature * self.rng.logistic(size=len(both))
        # Only the pieces that gain by changing sides, and those that lose least, may do so.
        switching = (self.regret[both, b] - self.regret[both, a] + noise) * np.where(on_a, 1, -1)
        order = np.argsort(switching)[: min(_CORE + int((switching < 0).sum()), 8 * _CORE)]
        core, was = both[order], on_a[order]
        gains, sizes = items.stays[core, a] - items.stays[core, b], items.size[core]

        held = int(sizes[was].sum())
        low, high = max(0, held - rooms[b]), min(int(sizes.sum()), held + rooms[a])
        table = Knapsack(sizes.tolist(), (gains + noise[order]).tolist(), high)
        shifts = np.arange(low - held, high - held + 1)
        singles_kept = np.minimum(rooms[a] - shifts, items.singles[a])
        singles_kept += np.minimum(rooms[b] + shifts, items.singles[b])
        pick = int((table.best[-1, low:] + singles_kept).argmax())
        chosen = table.chosen(low + pick)

        where[core] = b
        where[core[chosen]] = a
        rooms[a] -= int(shifts[pick])
        rooms[b] += int(shifts[pick])
        change = singles_kept[pick] - singles_kept[held - low]
        return float(gains[chosen].sum() - gains[was].sum() + change)
