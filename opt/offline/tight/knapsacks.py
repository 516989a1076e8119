"""The best filling of every server, when each piece has a value there."""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ....support.budget import Budget, Undecided
from .items import Flags, Floats, Ints, on_grid

_ROW_CELLS = 70_000  # servers share a table up to this width, to save on calls into numpy
_MAX_CELLS = 5 * 10**7
_EXACT_IN_32_BITS = 2**11  # for multiples of 1/SCALE


class Knapsacks:
    """A knapsack problem for each server, as rows. `values` is -inf for a piece it may not take.

    `singles[row, r]` is what it gains by leaving r places free, for each r that is possible.

    At any rate per vertex, a piece's value exceeds or falls short of its size's worth by a margin.
    Taking just the pieces with a positive margin would be worth `bound`, if they fitted. A real
    filling flips some of these choices and loses their margins, so the best one loses least.
    """

    def __init__(self, values: Floats, sizes: Ints, rooms: Ints, singles: Floats) -> None:
        rate = _critical_rates(values, sizes, rooms)[:, None]
        margins = values - rate * sizes
        self.wanted: Flags = margins > 0
        self.losses, self.shifts = np.abs(margins), np.where(self.wanted, -sizes, sizes)
        self.rooms, self.left = rooms, rooms - self.wanted @ sizes
        endings = singles + rate * (rooms[:, None] - np.arange(singles.shape[1]))
        self.end_losses = endings.max(axis=1, keepdims=True) - endings
        self.bound: Floats = margins.clip(0).sum(axis=1) + endings.max(axis=1)

    def best(self, guess: Floats, budget: Budget) -> tuple[Floats, Flags]:
        """The least loss of each row, or inf, and its filling. A good guess of it saves time."""
        reach, least = guess.copy(), np.full(len(guess), np.inf)
        fillings, rows = self.wanted.copy(), np.arange(len(guess))
        most = np.where(self.losses < np.inf, self.losses, 0).sum(axis=1) + self.end_losses.max()
        while len(rows):
            for table in self._tables(rows, self._undominated(reach), reach, budget):
                least[table.rows] = table.least
                fillings[table.rows] = self.wanted[table.rows] ^ table.flips()
            rows = np.flatnonzero(np.minimum(least, most) > reach)
            reach[rows] = np.minimum(least, 3 * reach + 1)[rows]
        return least, fillings

    def regrets(self, reach: Floats, budget: Budget) -> tuple[Floats, Floats]:
        """The least loss if a row must take a piece, and if it must not. Exact up to `reach`."""
        flipped, unflipped = np.empty((2, *self.losses.shape))
        for table in self._tables(np.arange(len(reach)), self.losses, reach, budget):
            flipped[table.rows], unflipped[table.rows] = table.forced()
        return np.where(self.wanted, unflipped, flipped), np.where(self.wanted, flipped, unflipped)

    def _undominated(self, reach: Floats) -> Floats:
        """Of flips with equal shifts, a best filling makes the cheapest. The others lose inf."""
        row, piece = np.nonzero(self.losses <= reach[:, None])
        order = np.lexsort((self.losses[row, piece], self.shifts[row, piece], row))
        row, piece = row[order], piece[order]
        loss, shift = self.losses[row, piece], self.shifts[row, piece]
        earlier = loss.cumsum() - loss
        begins = (np.diff(row, prepend=-1) != 0) | (np.diff(shift, prepend=0) != 0)
        together = earlier + loss - np.maximum.accumulate(earlier * begins)
        losses = np.full_like(self.losses, np.inf)
        losses[row, piece] = np.where(together <= reach[row] + 1e-3, loss, np.inf)
        return losses

    def _tables(
        self, rows: Ints, losses: Floats, reach: Floats, budget: Budget
    ) -> Iterator["_Table"]:
        for group in np.array_split(rows, min(len(rows), 1 + self.rooms[rows].sum() // _ROW_CELLS)):
            yield _Table(self, group, losses[group], reach[group, None], budget)


class _Table:
    """The least loss for each change in load, for some rows side by side. Exact up to `reach`.

    The flips that lose most for each vertex come first. Few of them are within reach together,
    so most steps work on a narrow band of loads.
    """

    def __init__(
        self, sacks: Knapsacks, rows: Ints, losses: Floats, reach: Floats, budget: Budget
    ) -> None:
        self.rows, self.each, shifts = rows, np.arange(len(rows)), sacks.shifts[rows]
        losses[losses > reach] = np.inf
        self.shape, steps = losses.shape, max(1, (losses < np.inf).sum(axis=1).max())
        order = np.argsort(-losses / np.abs(shifts), axis=1)[:, -steps:]
        self.core = self.each[:, None], order
        losses = losses[self.core]
        self.first = (losses == np.inf).sum(axis=1)
        shifts = np.where(losses < np.inf, shifts[self.core], 0)

        # After each step, the loads that are within reach and can still end on a full server.
        left, spare = sacks.left[rows, None], sacks.end_losses.shape[1]
        with np.errstate(divide="ignore"):
            limit = (reach + 1e-6) * np.abs(shifts) / losses + 1
        added, removed = shifts.clip(0).cumsum(axis=1), (-shifts).clip(0).cumsum(axis=1)
        down = np.minimum(np.minimum(removed, limit), added[:, -1:] - added - left + spare)
        up = np.minimum(np.minimum(added, limit), removed[:, -1:] - removed + left)
        down, up = (side.max(axis=0).clip(0).astype(np.intp) for side in (down, up))
        widths = down + up + 1
        if (cells := widths.sum() * len(rows)) > _MAX_CELLS:
            raise Undecided
        budget.spend(300 + 12 * steps + cells / 500)

        pad = np.abs(shifts).max()
        zero, self.widest = pad + down.max(), widths.max()
        kind = np.float32 if reach.max() < _EXACT_IN_32_BITS else np.float64
        self.table = np.full((len(rows), zero + up.max() + pad + self.widest), np.inf, dtype=kind)
        self.table[:, zero] = 0
        self.losses, self.shifts = losses.T[:, :, None].astype(kind), shifts.T
        self.lows, self.widths = (zero - down).tolist(), widths.tolist()
        self.steps: list[tuple[Floats, Floats]] = []  # each band without and with its flip
        shifted = sliding_window_view(self.table, self.widest, axis=1)
        sources = (zero - down - shifts).T
        for low, width, source, loss in zip(
            self.lows, self.widths, sources, self.losses, strict=True
        ):
            band = self.table[:, low : low + width]
            unflipped, flipped = band.copy(), shifted[self.each, source, :width]
            flipped += loss
            self.steps.append((unflipped, flipped))
            np.minimum(unflipped, flipped, out=band)

        unused = left + zero - np.arange(low, low + width)
        ends = sacks.end_losses[rows[:, None], unused.clip(0, spare - 1)]
        self.ends = np.where((unused >= 0) & (unused < spare), ends, np.inf)
        totals = band + self.ends
        self.at, self.least = low + totals.argmin(axis=1), totals.min(axis=1)
        self.found = self.least <= reach[:, 0]

    def flips(self) -> Flags:
        """Those of a best filling, in each row that has one within reach."""
        flips = np.zeros(self.shape, dtype=bool)
        steps = [(j, self.lows[j], step[0].data, step[1].data) for j, step in enumerate(self.steps)]
        for row in np.flatnonzero(self.found).tolist():
            at = int(self.at[row])
            for j, low, unflipped, flipped in reversed(steps[self.first[row] :]):
                if flipped[row, at - low] < unflipped[row, at - low]:
                    flips[row, self.core[1][row, j]] = True
                    at -= int(self.shifts[j, row])
        return flips

    def forced(self) -> tuple[Floats, Floats]:
        """The least loss with each flip, and without it."""
        later = np.full_like(self.table, np.inf)
        band = later[:, self.lows[-1] : self.lows[-1] + self.widths[-1]]
        band[:] = self.ends
        shifted = sliding_window_view(later, self.widest, axis=1)
        best_with, best_without = np.empty((2, *self.core[1].shape))
        for j, (unflipped, flipped) in reversed(list(enumerate(self.steps))):
            best_with[:, j] = (band + flipped).min(axis=1)
            best_without[:, j] = (band + unflipped).min(axis=1)
            if j:
                low, width = self.lows[j - 1], self.widths[j - 1]
                band = later[:, low : low + width]
                flip = shifted[self.each, low + self.shifts[j], :width] + self.losses[j]
                np.minimum(band, flip, out=band)
        flipped = np.full(self.shape, np.inf)
        unflipped = np.repeat(self.least[:, None], self.shape[1], axis=1)
        flipped[self.core], unflipped[self.core] = best_with, best_without
        return flipped, unflipped


def _critical_rates(values: Floats, sizes: Ints, rooms: Ints) -> Floats:
    """The value per vertex of the piece that overfills each server, if the best come first."""
    rates, rows = values / sizes, np.arange(len(rooms))
    order = np.argsort(-rates, axis=1)
    fitting = (sizes[order].cumsum(axis=1) < rooms[:, None]).sum(axis=1)
    critical = np.minimum(fitting, np.isfinite(values).sum(axis=1) - 1)
    return on_grid(np.where(critical < 0, 0, rates[rows, order[rows, critical]]), 64)
