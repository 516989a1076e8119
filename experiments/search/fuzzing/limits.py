"""The limits of a fuzzer: its games, its time, and the time for one step of a player."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from ....game.errors import Foul, Rule
from ....support.alarm import Alarm, Overrun, prepared_in_time
from ....support.budget import Budget, OutOfTime
from ....support.values import checked_seconds, whole

DEFAULT_EXAMPLES = 1000
_T = TypeVar("_T")


class Limits:
    """What a fuzzer may spend. With a time limit and no `examples`, only the clock ends it."""

    def __init__(self, examples: int | None, seconds: float | None, step_seconds: float) -> None:
        seconds = math.inf if seconds is None else checked_seconds(seconds, "--time-limit")
        self.step_seconds = checked_seconds(step_seconds, "the step limit")
        self.examples = None if examples is None else whole(examples, "--examples", 1)
        if examples is None and seconds == math.inf:
            self.examples = DEFAULT_EXAMPLES
        self.budget, self.alarm = Budget(seconds=seconds), Alarm()
        self.ran_out = False

    @contextmanager
    def until_time_is_up(self) -> Iterator[None]:
        try:
            yield
        except OutOfTime:
            self.ran_out = True

    def step(self, action: Callable[..., _T], *arguments: Any) -> _T:
        """Call a player's code, and blame it if it takes too long."""
        try:
            return self.alarm.call(self.step_seconds, action, *arguments)
        except Overrun as overrun:
            foul = Foul(f"one step took longer than {self.step_seconds:g} s", Rule.TIME)
            raise foul.with_traceback(overrun.__traceback__) from None

    def prepared(self, name: str, prepare: Callable[[], _T]) -> _T:
        """Call a player's code outside any game, where there is no step to blame."""
        return prepared_in_time(name, self.step_seconds, prepare)
