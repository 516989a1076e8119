"""Potentials for one ratio p/q, by value iteration in integers.

A state is a work function with the algorithm's placement. In a step the adversary requests a pair
that the algorithm has split, and gains q·(the algorithm's cost) − p·(the work function's rise).
"""

from collections import deque
from fractions import Fraction

import numpy as np

from ....game.general.rules import Order
from ....support.budget import Budget, Undecided
from .placements import AllPlacements, Integers
from .work import WorkFunctions

LOST = -(2**30)
_LARGEST = 2**28  # of all other entries, so that no sum overflows 32 bits
# On part of a list, a row that still sinks after this many rounds is LOST. That is always safe.
_PATIENCE, _PATIENCE_PER_ALPHA = 80, 20
_BLOCK = 2**16  # states that are updated together, which fit in the processor's cache


class Potential:
    """`table[a, w]` is what the adversary can still gain from placement `a` and work function `w`.

    For the algorithm's side it is the most that the gain can reach, so it rises from 0. For the
    adversary's it is the least to which the gain must sink, so it falls from 0. If the list of work
    functions is not complete, only the adversary has a side. It must keep to the list, and a state
    from which it cannot is LOST.
    """

    def __init__(self, work: WorkFunctions, ratio: Fraction, of_algorithm: bool) -> None:
        self.work, self.ratio, self.of_algorithm = work, ratio, of_algorithm
        space, n = work.space, len(work.space.all)
        if ratio.numerator * int(space.price.max()) > _LARGEST:
            raise Undecided
        self.table: Integers = np.zeros((n, len(work)), np.int32)
        self._after_moves = np.zeros((len(work) + 1, n), np.int32)
        self._after_moves[-1] = LOST  # the row of all work functions that are not listed
        self._price = (ratio.denominator * space.price).astype(np.int32)
        self._replies = [_replies(space, r, ratio.denominator) for r in range(len(space.pairs))]
        self._renamed = space.renamed.astype(np.int32)
        size = 1 + _BLOCK // n
        self._blocks = [slice(w, min(w + size, len(work))) for w in range(0, len(work), size)]

    def settles(self, budget: Budget) -> bool:
        """Whether the table reaches a fixed point, which proves the ratio for this side.

        The nearest fixed point has a 0 somewhere. So once no 0 is left, there is none.
        """
        patience = _PATIENCE + _PATIENCE_PER_ALPHA * self.work.space.rules.alpha
        while not self.table.all():
            patience -= 1
            changes = [self._update(rows, patience, budget) for rows in reversed(self._blocks)]
            if not any(changes):
                return True
        return False

    def _update(self, rows: slice, patience: int, budget: Budget) -> bool:
        budget.spend(0)
        new = (np.maximum if self.of_algorithm else np.minimum)(0, self._gains(rows).max(0))
        if not self.work.complete:
            old = self.table[:, rows]
            lost = (new < (-_LARGEST if patience > 0 else old)) | (old == LOST)
            new[:, lost.any(0)] = LOST
        elif np.abs(new).max() > _LARGEST:
            raise Undecided
        if not (changed := np.flatnonzero((new != self.table[:, rows]).any(0))).size:
            return False
        self.table[:, rows] = new
        new = new.take(changed, 1)
        moved = new.copy()
        for b, there in enumerate(new):
            np.minimum(moved, self._price[b, :, None] + there, out=moved)
        self._after_moves[rows.start + changed] = moved.T
        return True

    def _gains(self, rows: slice) -> Integers:
        """`[r, a, w]` is the gain from pair `r`, with all that follows the best reply to it."""
        work, n = self.work, len(self.table)
        gains = np.full((len(self._replies), n, rows.stop - rows.start), LOST, np.int32)
        for r, (split, targets, costs) in enumerate(self._replies):
            places = self._renamed.take(work.renaming[r, rows], 0).T + n * work.after[r, rows]
            best = (self._after_moves.take(places)[targets] + costs).min(0)
            gains[r, split] = best - self.ratio.numerator * work.rise[r, rows]
        return gains

    def strategy(self) -> dict[int, list[int]]:
        """For each work function that the adversary meets, the pair to request in each placement.

        It prefers pairs that lead to one that it meets anyway, which keeps a certificate short.
        """
        waiting = deque([int((self.table[0] != LOST).argmax())])
        chosen: dict[int, list[int]] = {waiting[0]: []}
        while waiting:
            w = waiting.popleft()
            suffice = self._gains(slice(w, w + 1))[..., 0] >= self.table[:, w]
            after, requests = self.work.after[:, w].tolist(), np.zeros(len(self.table), int)
            while any(served := suffice.sum(1).tolist()):
                r = max(np.flatnonzero(served), key=lambda r: (after[r] in chosen, served[r]))
                requests[suffice[r]] = r
                suffice = suffice & ~suffice[r]
                if after[r] not in chosen:
                    chosen[after[r]] = []
                    waiting.append(after[r])
            chosen[w] = requests.tolist()
        return chosen

    def outlook(self, w: int, a: int, r: int) -> tuple[Integers, Integers]:
        """For each placement that the algorithm may answer with: its cost, and the whole gain."""
        work, space = self.work, self.work.space
        paid = space.splits[r] if space.rules.order is Order.MOVE_FIRST else space.splits[r, a]
        costs = space.price[a] + paid
        later = self.table[space.renamed[work.renaming[r, w]], work.after[r, w]]
        spent = self.ratio.numerator * int(work.rise[r, w])
        return costs, self.ratio.denominator * costs + later - spent


def _replies(space: AllPlacements, r: int, scale: int) -> tuple[Integers, Integers, Integers]:
    """The placements that split pair `r`, and for each a column: where to serve it, at what cost.

    All other moves can wait until the request is served. So a placement that joins the pair is
    left out if another one lies on the way to it.
    """
    split, joining = np.flatnonzero(space.splits[r]), np.flatnonzero(space.splits[r] == 0)
    options = [[a] for a in split]
    if space.rules.order is Order.MOVE_FIRST:
        between = space.price[np.ix_(joining, joining)]
        for a, targets in zip(split, options, strict=True):
            direct = space.price[a, joining]
            targets.extend(joining[(direct[:, None] + between == direct).sum(0) == 1])
    width = max(map(len, options))
    padded = np.array([row + row[:1] * (width - len(row)) for row in options]).T
    costs = space.price[split, padded] + space.splits[r, padded]
    return split, padded, (scale * costs[..., None]).astype(np.int32)
