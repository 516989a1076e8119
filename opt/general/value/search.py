"""The search for the ratio at which both sides have a potential."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from itertools import count

import numpy as np

from ....support.budget import Budget, Undecided
from .placements import AllPlacements
from .potentials import LOST, Potential
from .sizes import MOST_STATES, MOST_WORK_FUNCTIONS
from .work import WorkFunctions

# The list of work functions grows in stages, so that a lower bound is known early.
STAGES = 60_000, 600_000, 1_500_000, 5_000_000, MOST_STATES
_FINEST = 10  # the largest denominator that is tried while the list is not complete


class RatioSearch:
    """`adversary` proves `lower`, and `algorithm` proves `upper`, on one list of rows."""

    def __init__(
        self,
        space: AllPlacements,
        budget: Budget,
        tell: Callable[[Fraction, Fraction | None], None] = lambda lower, upper: None,
        stages: tuple[int, ...] = STAGES,
    ) -> None:
        self.space, self._budget, self._tell = space, budget, tell
        self.lower = Fraction(1)
        self.upper: Fraction | None = None
        self.adversary: Potential | None = None
        self.algorithm: Potential | None = None
        self.listed, self.reached_cap = 0, False
        if not space.splits.any(0).all():  # some placement never pays
            self.upper = self.lower
            return
        lengths = sorted({min(n // len(space.all), MOST_WORK_FUNCTIONS) for n in stages})
        with suppress(Undecided):
            for stage, most in enumerate(lengths):
                work = WorkFunctions(space, most, budget)
                if stage == 1 and not work.complete:
                    work = self._complete_list(lengths[-1]) or work
                self.listed = len(work)
                if work.complete:
                    self._close_in(work)
                    return
                self._climb(work)
            self.reached_cap = True

    def _complete_list(self, most: int) -> WorkFunctions | None:
        """Listing is quick, and if the list ends, no time need go to parts of it."""
        with suppress(Undecided):
            work = WorkFunctions(
                self.space, most, self._budget.part(seconds=self._budget.seconds / 3)
            )
            return work if work.complete else None
        return None

    def _climb(self, work: WorkFunctions) -> None:
        """Raise the lower bound. A row that is lost at one ratio is of no use at a higher one."""
        work, failed = work.playable(np.ones(len(work), bool), self._budget), None
        while (ratio := _simplest(self.lower, failed)).denominator <= _FINEST:
            if self._proves(potential := Potential(work, ratio, False)):
                work = work.playable(potential.table[0] != LOST, self._budget)
            else:
                failed = ratio

    def _close_in(self, work: WorkFunctions) -> None:
        """At least one side wins at each ratio, and both do at the value."""
        ratio = self.lower
        while True:
            self._proves(Potential(work, ratio, False))
            self._proves(potential := Potential(work, ratio, True))
            if self.lower == self.upper:
                return
            ratio = _simplest(self.lower, self.upper)
            if self.upper and self.lower < (guess := _cycle_ratio(potential)) < self.upper:
                # A guess that only just misses takes long to settle, and values tend to be simple.
                ratio = guess if guess.denominator <= 2 * self.space.rules.alpha else ratio

    def _proves(self, potential: Potential) -> bool:
        if not potential.settles(self._budget):
            return False
        if potential.of_algorithm:
            self.upper, self.algorithm = potential.ratio, potential
        else:
            self.lower, self.adversary = potential.ratio, potential
        self._tell(self.lower, self.upper)
        return True


def _simplest(low: Fraction, high: Fraction | None) -> Fraction:
    """The fraction with the least denominator strictly between the two."""
    above = (Fraction(int(low * q) + 1, q) for q in count(1))
    return next(ratio for ratio in above if high is None or ratio < high)


def _cycle_ratio(potential: Potential) -> Fraction:
    """A guess at the value: the ratio of the cycle that two players who trust this table reach."""
    work, space = potential.work, potential.work.space
    w = a = cost = opt = 0
    seen: dict[tuple[int, int], tuple[int, int]] = {}
    while (w, a) not in seen:
        seen[w, a] = cost, opt
        split = np.flatnonzero(space.splits[:, a]).tolist()
        _, r = max((potential.outlook(w, a, r)[1].min(), r) for r in split)
        costs, gains = potential.outlook(w, a, r)
        b = gains.argmin()
        cost, opt = cost + int(costs[b]), opt + int(work.rise[r, w])
        w, a = int(work.after[r, w]), int(space.renamed[work.renaming[r, w], b])
    cost, opt = cost - seen[w, a][0], opt - seen[w, a][1]
    return Fraction(cost, opt) if opt else Fraction(0)
