"""How many games a fuzzer may play, and until when."""

import math
import time

from ...game.errors import InputError
from ...game.rules import shown, whole

DEFAULT_EXAMPLES = 1000


class OutOfTime(BaseException):
    """Not an Exception, which the referee and Hypothesis would take for a failure."""


class Budget:
    """With a time limit and no number of examples, only the clock ends the search."""

    def __init__(self, examples: int | None, seconds: float | None) -> None:
        if seconds is not None and not (isinstance(seconds, int | float) and seconds > 0):
            raise InputError(f"--time-limit must be a positive number; got {shown(seconds)}")
        self.deadline = time.monotonic() + (math.inf if seconds is None else seconds)
        self.examples = None if examples is None else whole(examples, "--examples", 1)
        if examples is None and self.deadline == math.inf:
            self.examples = DEFAULT_EXAMPLES
        self.ran_out = False

    def check(self) -> None:
        if time.monotonic() > self.deadline:
            self.ran_out = True
            raise OutOfTime

    def share(self, part: float) -> float:
        """The moment at which this part of the remaining time is used."""
        now = time.monotonic()
        return now + (self.deadline - now) * part
