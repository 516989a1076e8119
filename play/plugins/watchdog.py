"""The one time limit on players.

A library's timeout can end a process that it started, but not one step of Python code that shares
our board, nor a program that we are in the middle of talking to.
"""

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from ...game.errors import Foul

TOO_SLOW = "one step took longer than"
_T = TypeVar("_T")


class Watchdog(threading.Thread):
    """Calls `stop` again and again while the deadline is past, and once when `gone()`."""

    def __init__(self, stop: Callable[[], None], gone: Callable[[], bool] = bool) -> None:
        super().__init__(daemon=True)
        self.deadline, self.done = math.inf, threading.Event()
        self._halt, self._gone = stop, gone

    @property
    def overdue(self) -> bool:
        return time.monotonic() > self.deadline

    def run(self) -> None:
        while not self.done.wait(0.05):
            if self._gone():
                return self._halt()
            if self.overdue:
                self._halt()


class _Interrupt(BaseException):
    """Not an Exception, so that a plug-in's `except Exception` does not swallow it."""


class StepLimit:
    """Stops Python code of this process, where `Child` kills another."""

    def __init__(self, seconds: float) -> None:
        self.seconds, main = seconds, threading.main_thread().ident or 0
        self._watchdog = Watchdog(lambda: signal.pthread_kill(main, signal.SIGALRM))

    def call(self, action: Callable[..., _T], *arguments: Any) -> _T:
        self._watchdog.deadline = time.monotonic() + self.seconds
        try:
            result = action(*arguments)
            self._check()
            return result
        except _Interrupt as stopped:
            foul = Foul(f"{TOO_SLOW} {self.seconds:g} s")
            raise foul.with_traceback(stopped.__traceback__) from None
        finally:
            self._watchdog.deadline = math.inf

    def hurry(self, seconds: float) -> None:
        """Leave the call in progress at most this long."""
        self._watchdog.deadline = min(self._watchdog.deadline, time.monotonic() + seconds)

    @contextmanager
    def armed(self) -> Iterator[None]:
        """Without signals (Windows, other threads) a slow step is noticed as it ends."""
        if not hasattr(signal, "SIGALRM") or threading.current_thread() != threading.main_thread():
            yield
            return
        handler = signal.signal(signal.SIGALRM, self._check)
        self._watchdog.start()
        try:
            yield
        finally:
            self._watchdog.done.set()
            self._watchdog.join()
            signal.signal(signal.SIGALRM, handler or signal.SIG_DFL)

    def _check(self, *_: object) -> None:
        if self._watchdog.overdue:
            raise _Interrupt
