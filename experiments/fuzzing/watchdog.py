"""A time limit on each step of Python code."""

from __future__ import annotations

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from partlab.game.errors import Foul

TOO_SLOW = "one step took longer than"
_T = TypeVar("_T")


class _Interrupt(BaseException):
    """Not an Exception, so that a plug-in's `except Exception` does not swallow it."""


class Watchdog:
    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self._deadline = math.inf

    def call(self, action: Callable[..., _T], *arguments: Any) -> _T:
        self._deadline = deadline = time.monotonic() + self.seconds
        try:
            result = action(*arguments)
            if time.monotonic() > deadline:
                raise _Interrupt
            return result
        except _Interrupt as stopped:
            foul = Foul(f"{TOO_SLOW} {self.seconds:g} s")
            raise foul.with_traceback(stopped.__traceback__) from None
        finally:
            self._deadline = math.inf

    @contextmanager
    def armed(self) -> Iterator[None]:
        """Without a timer signal (Windows, other threads) a slow step is noticed as it ends."""
        if (
            not hasattr(signal, "setitimer")
            or threading.current_thread() != threading.main_thread()
        ):
            yield
            return
        handler = signal.signal(signal.SIGALRM, self._tick)
        timer = signal.setitimer(signal.ITIMER_REAL, 0.1, 0.1)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, handler or signal.SIG_DFL)
            signal.setitimer(signal.ITIMER_REAL, *timer)

    def _tick(self, *_: object) -> None:
        if time.monotonic() > self._deadline:
            raise _Interrupt
