"""The search for the prices that bound a case best."""

import math

import numpy as np

from ....support.budget import Budget
from ..branches import Branch
from .cases import Offer, Subproblem
from .items import Floats, on_grid
from .master import Master

_PULL = 1 / 50  # of the tolerance
_APPROACH_STEPS = 60


class Pricing:
    """A search for a node's prices. It changes them in place, so they stand if the budget ends."""

    def __init__(self, node: Branch, case: Subproblem, budget: Budget) -> None:
        self.node, self.case, self.budget = node, case, budget
        self.best = case.offer(node.prices, budget)
        node.kept = self.best.kept
        self._weights = case.items.size / case.items.size.mean()

    def approach(self, needed: int) -> None:
        """Get near the best prices by the volume algorithm, whose steps need no master."""
        # A discount on every vertex makes the servers leave no room. Small steps miss this.
        for discount in 2.0 ** np.arange(-3, 3):
            if self._try(self.best.prices - discount * self.case.items.size) is not self.best:
                break
        direction, step, failures = 1.0 - self.best.fillings.sum(axis=0), 1.0, 0
        for _ in range(_APPROACH_STEPS):
            heading = self._weights * direction
            if self.best.kept < needed or not heading.any():
                return
            offer = self._try(self.best.prices - step / math.sqrt(heading @ direction) * heading)
            unplaced = 1 - offer.fillings.sum(axis=0)
            direction = 0.9 * direction + 0.1 * unplaced
            failures = 0 if offer is self.best else failures + 1
            if not failures and heading @ unplaced >= 0:
                step *= 1.1
            elif failures and failures % 10 == 0:
                step *= 0.66

    def shares(self, master: Master, needed: int, tolerance: float) -> Floats | None:
        """Column generation: the master proposes prices, and the servers answer with fillings.

        Gives None once the bound is below `needed`. Otherwise it gives how the master divides each
        piece among the servers, when no more than `tolerance` seems left to gain.
        """
        case, items = self.case, self.case.items
        if self.best.kept < needed:
            return None
        if not len(case.open):
            return case.fixed.astype(float)
        servers, box, pull = (
            np.arange(items.servers),
            min(0.5, 0.1 + tolerance),
            min(0.01, _PULL * tolerance),
        )
        master.restrict(case)
        master.add(servers, self.best.fillings)
        master.pull(pull)
        while True:
            middle, kept, _ = self.best
            prices, earnings, held = master.solve(middle, box * self._weights**0.5, self.budget)
            gap = kept - prices.sum() - earnings.sum()
            if not held and gap < min(tolerance, kept - needed + 1e-6):
                return master.shares()
            offer = self._try(prices)
            if offer.kept < needed:
                return None
            worth = items.kept(servers, offer.fillings) - (offer.fillings * prices).sum(axis=1)
            new = np.flatnonzero(worth > earnings + 1e-4)
            if len(new):
                master.add(new, offer.fillings[new])
            elif not held and pull:
                master.pull(pull := pull / 4 if pull > 1e-3 else 0)
            elif not held or box > items.problem.vertices:
                return master.shares()
            if held and (kept - offer.kept > gap / 2 or not len(new)):
                box *= 2

    def _try(self, proposal: Floats) -> Offer:
        prices = self.best.prices.copy()  # those of placed pieces cancel out, and need no change
        prices[self.case.open] = on_grid(proposal[self.case.open])
        offer = self.case.offer(prices, self.budget)
        if offer.kept < self.best.kept:
            self.best, self.node.prices, self.node.kept = offer, prices, offer.kept
        return offer
