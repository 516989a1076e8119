"""Stop Python code of this process that runs past its time, as `Child` stops another process."""

import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any, TypeVar

from .budget import OutOfTime
from .errors import InputError
from .libraries import is_library
from .tracebacks import user_frames
from .watchdog import Watchdog

_SECONDS_AFTER_IMPORT = 1.0
_SECONDS_TO_PREPARE = 5.0
_T = TypeVar("_T")


class Overrun(OutOfTime):
    """A call took longer than it was allowed. Its traceback shows where it was stopped."""


class Alarm:
    """A time limit on calls. Use it inside `with alarm.armed()`."""

    def __init__(self) -> None:
        main = threading.main_thread().ident or 0
        self._watchdog = Watchdog(lambda: signal.pthread_kill(main, signal.SIGALRM))

    def call(self, seconds: float, action: Callable[..., _T], *arguments: Any) -> _T:
        """Give `action(*arguments)`, or raise Overrun."""
        self._watchdog.deadline = time.monotonic() + seconds
        try:
            result = action(*arguments)
            if self._watchdog.overdue:
                raise Overrun
            return result
        finally:
            self._watchdog.deadline = math.inf

    def hurry(self, seconds: float) -> None:
        """Leave the call in progress at most this long."""
        self._watchdog.deadline = min(self._watchdog.deadline, time.monotonic() + seconds)

    @contextmanager
    def armed(self) -> Iterator[None]:
        """Without signals (Windows, other threads) a slow call is noticed as it ends."""
        if not hasattr(signal, "SIGALRM") or threading.current_thread() != threading.main_thread():
            yield
            return
        handler = signal.signal(signal.SIGALRM, self._ring)
        self._watchdog.start()
        try:
            yield
        finally:
            self._watchdog.done.set()
            self._watchdog.join()
            signal.signal(signal.SIGALRM, handler or signal.SIG_DFL)

    def _ring(self, _: int, frame: FrameType | None) -> None:
        if not self._watchdog.overdue:
            return
        if not _is_importing_library(frame):
            raise Overrun
        # A library that is left half imported stays broken, and its slowness is no player's fault.
        self._watchdog.deadline = time.monotonic() + _SECONDS_AFTER_IMPORT


def _is_importing_library(frame: FrameType | None) -> bool:
    """Whether the call in progress is inside an import, other than of a user's own module."""
    in_own_module = False
    while frame and frame.f_code is not Alarm.call.__code__:
        if not frame.f_code.co_filename.startswith("<frozen importlib"):
            in_own_module = frame.f_code.co_name == "<module>" and not is_library(
                frame.f_globals.get("__name__", ""), frame.f_code.co_filename
            )
        elif not in_own_module:
            return True
        frame = frame.f_back
    return False


def prepared_in_time(name: str, seconds: float, prepare: Callable[[], _T]) -> _T:
    """Give `prepare()`, which loads or starts a player, and may take a little over the limit."""
    alarm, seconds = Alarm(), seconds + _SECONDS_TO_PREPARE
    try:
        with alarm.armed():
            return alarm.call(seconds, prepare)
    except Overrun as overrun:
        raise InputError(
            f"{name} was not ready to play after {seconds:.3g} s; raise the limit on its time, or "
            f"see whether it hangs here:\n{user_frames(overrun)}".rstrip()
        ) from None
