"""Every work function that requests can lead to, up to a renaming of the vertices."""

from random import Random

import numpy as np

from ....game.errors import OutOfRange
from ....support.budget import Budget
from ....support.progress import Progress
from .partitions import Integers, Partitions
from .sizes import MOST_STATES, MOST_WORK_FUNCTIONS

_BLOCK = 2**21  # numbers in one temporary array


class WorkFunctions:
    """Row `w` of `values` holds OPT's cheapest cost of ending in each placement, less the least.

    Pair `r` raises that least by `rise[r, w]`, and leads to row `after[r, w]`, once the vertices
    are renamed by number `renaming[r, w]`. Row 0 is the start, with the vertices' own names.
    """

    def __init__(self, space: Partitions, budget: Budget, progress: Progress | None = None) -> None:
        self.space, m = space, space.balanced
        self._price = space.price[:m, :m].astype(np.int16)
        self._splits = space.splits[:, :m]
        # Of a row's renamed forms, the one with the least weighted sum stands for all. The sums
        # are exact in floats, and a tie could only list a row twice.
        rng = Random(0)
        self._weights = np.array([rng.getrandbits(30) for _ in range(m)], float)[
            space.renamed[:, :m].T
        ]
        self._sources = np.argsort(space.renamed[:, :m])

        most = min(MOST_WORK_FUNCTIONS, MOST_STATES // len(space.all))
        block = 1 + _BLOCK // (max(m, len(space.pairs)) * max(m, len(space.renamings)))
        rows = [self._price[0].tobytes()]
        known, steps, done = {rows[0]: 0}, [], 0
        while done < len(rows):
            budget.spend(0)
            if progress:
                progress("listing work functions", done, None)
            values = _table(rows[done : done + block], m)
            following, rise, renaming = self._follow(values)
            after = []
            for row in following.view(f"V{2 * m}").ravel().tolist():
                after.append(index := known.setdefault(row, len(rows)))
                if index == len(rows):
                    rows.append(row)
            if len(rows) > most:
                raise OutOfRange(
                    f"this game has more than {most:,} work functions, the most that fit in the "
                    "memory that solve allows itself; use a graph with fewer edges, or lower α"
                )
            steps.append(np.array([after, rise, renaming], np.int32).reshape(3, len(values), -1).T)
            done += len(values)
        self.values = _table(rows, m)
        self.after, self.rise, self.renaming = (
            np.concatenate([step[..., i] for step in steps], 1) for i in range(3)
        )

    def __len__(self) -> int:
        return len(self.values)

    def _follow(self, values: Integers) -> tuple[Integers, Integers, Integers]:
        """For each row, and then each pair: the next row, the rise and the renaming."""
        m = values.shape[1]
        # An entry rises by 1, unless it is as cheap to come from a placement that joins the pair.
        as_cheap = values[:, :, None] == values[:, None, :] + self._price
        ways = as_cheap.reshape(-1, m).astype(np.float32) @ (1 - self._splits.T).astype(np.float32)
        raised = (values[:, :, None] + (ways == 0).reshape(len(values), m, -1)).swapaxes(1, 2)
        raised = raised.reshape(-1, m)
        rise = raised.min(1)
        raised = raised - rise[:, None]
        renaming = (raised.astype(float) @ self._weights).argmin(1)
        following = np.take_along_axis(raised, self._sources[renaming], 1)
        return np.ascontiguousarray(following), rise, renaming


def _table(rows: list[bytes], width: int) -> Integers:
    return np.frombuffer(b"".join(rows), np.int16).reshape(-1, width)
