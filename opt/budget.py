"""Limits on a search."""

from __future__ import annotations

import math
import time


class Undecided(Exception):
    """The budget ran out before the question was settled."""


class Meter:
    """All work under a fixed limit so far in this process. With it `attack` can charge for an
    algorithm's searches without a clock.
    """

    work = 0


class Budget:
    """Work is counted, so the same input always stops at the same point. Only OPT uses a clock.

    One unit of work takes roughly a microsecond.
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

    def part(self, work: float = math.inf, seconds: float = math.inf) -> Budget:
        return Budget(work, seconds, self)

    def expire(self) -> None:
        """End the time now, also for every part."""
        self.deadline = -math.inf

    @property
    def seconds(self) -> float:
        own = max(0.0, self.deadline - time.monotonic())
        return min(own, self.parent.seconds) if self.parent else own
