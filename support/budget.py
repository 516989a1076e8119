"""The one kind of limit on a search: work, time, or both."""

from __future__ import annotations

import math
import time


class Undecided(Exception):
    """The budget ran out before the question was settled."""


class OutOfTime(BaseException):
    """A search that plays games has reached its deadline.

    It is no Exception, which a player, the referee or Hypothesis would take for a failure.
    """


class Meter:
    """All work under a fixed limit so far in this process. With it `attack` can charge for an
    algorithm's searches without a clock.
    """

    work = 0


class Budget:
    """The work and the time that a search has left.

    A limit on work stops the same input at the same point on any machine. One unit of it takes
    roughly a microsecond.
    """

    def __init__(
        self, work: float = math.inf, seconds: float = math.inf, parent: Budget | None = None
    ) -> None:
        self.work = work
        self.parent = parent
        self.deadline: float = min(
            time.monotonic() + seconds, parent.deadline if parent else math.inf
        )

    def spend(self, work: float) -> None:
        self.work -= work
        if self.parent:
            self.parent.spend(work)
        elif self.work != math.inf:
            Meter.work += int(work)
        if self.work < 0 or (self.deadline != math.inf and time.monotonic() > self.deadline):
            raise Undecided

    def check(self) -> None:
        """Like `spend`, but for a caller whose error must pass through a player's code."""
        if not self.seconds:
            raise OutOfTime

    def part(self, work: float = math.inf, seconds: float = math.inf) -> Budget:
        return Budget(work, seconds, self)

    def expire(self) -> None:
        """End the time now, also for every part."""
        self.deadline = -math.inf

    @property
    def seconds(self) -> float:
        own = max(0.0, self.deadline - time.monotonic())
        return min(own, self.parent.seconds) if self.parent else own
