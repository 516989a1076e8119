"""The work functions that requests can lead to, up to a renaming of the vertices."""

from __future__ import annotations

from copy import copy
from random import Random

import numpy as np
from numpy.typing import NDArray

from ....support.budget import Budget
from .placements import AllPlacements, Integers

UNLISTED = -1
_BLOCK = 2**21  # numbers in one temporary array


class WorkFunctions:
    """Row `w` of `values` holds OPT's cheapest cost of ending in each placement, less the least.

    Pair `r` raises that least by `rise[r, w]`, and leads to row `after[r, w]`, once the vertices
    are renamed by number `renaming[r, w]`. Row 0 is the start, renamed by number `first_renaming`.
    Only the `most` rows nearest to the start are listed, and `complete` says if there are no more.
    """

    def __init__(self, space: AllPlacements, most: int, budget: Budget) -> None:
        self.space, m = space, space.balanced
        self._price = space.price[:m, :m].astype(np.int16)
        self._joins = (1 - space.splits[:, :m].T).astype(np.float32)
        # Of a row's renamed forms, the one with the least weighted sum stands for all. The sums
        # are exact in floats, and a tie could only list a row twice.
        rng = Random(0)
        weights = np.array([rng.getrandbits(30) for _ in range(m)], float)
        self._weights = weights[space.renamed[:, :m].T]
        self._sources = np.argsort(space.renamed[:, :m])

        rows, (self.first_renaming,) = self._renamed(self._price[:1])
        known, done = {rows[0]: 0}, 0
        steps = np.empty((3, most, len(space.pairs)), np.int32)
        block = 1 + _BLOCK // (max(m, len(space.pairs)) * max(m, len(space.renamings)))
        while done < len(rows):
            budget.spend(0)
            values = _table(rows[done : done + block], m)
            raised = self._raised(values)
            rise = raised.min(1)
            following, renaming = self._renamed(raised - rise[:, None])
            for row in following:
                if row not in known and len(rows) < most:
                    known[row] = len(rows)
                    rows.append(row)
            after = np.array([known.get(row, UNLISTED) for row in following])
            for step, found in zip(steps, (after, rise, renaming), strict=True):
                step[done : done + len(values)] = found.reshape(len(values), -1)
            done += len(values)
        self.values = _table(rows, m)
        self.after, self.rise, self.renaming = (step[:done].T.copy() for step in steps)
        self.complete = UNLISTED not in self.after

    def __len__(self) -> int:
        return len(self.values)

    def playable(self, allowed: NDArray[np.bool_], budget: Budget) -> WorkFunctions:
        """Those `allowed` rows among which an adversary can request split pairs for ever."""
        kept, splits = np.append(allowed, False), self.space.splits.T.astype(np.float32)
        while True:
            budget.spend(0)
            rows = np.flatnonzero(kept)
            stuck = (splits @ kept[self.after[:, rows]].astype(np.float32) == 0).any(0)
            if not stuck.any():
                break
            kept[rows[stuck]] = False
        part, numbers = copy(self), np.where(kept, kept.cumsum() - 1, UNLISTED).astype(np.int32)
        part.values, part.after = self.values[rows], numbers[self.after.take(rows, 1)]
        part.rise, part.renaming = self.rise.take(rows, 1), self.renaming.take(rows, 1)
        return part

    def _raised(self, values: Integers) -> Integers:
        """The next work function, for each row and then each pair.

        An entry rises by 1, unless it is as cheap to come from a placement that joins the pair.
        """
        count, m = values.shape
        as_cheap = values[:, :, None] == values[:, None, :] + self._price
        ways = as_cheap.reshape(-1, m).astype(np.float32) @ self._joins
        raised: Integers = values[:, :, None] + (ways == 0).reshape(count, m, -1)
        return raised.swapaxes(1, 2).reshape(-1, m)

    def _renamed(self, values: Integers) -> tuple[list[bytes], Integers]:
        renaming = (values.astype(float) @ self._weights).argmin(1)
        renamed = np.ascontiguousarray(np.take_along_axis(values, self._sources[renaming], 1))
        return renamed.view(f"V{renamed[0].nbytes}").ravel().tolist(), renaming


def _table(rows: list[bytes], width: int) -> Integers:
    return np.frombuffer(b"".join(rows), np.int16).reshape(-1, width)
