"""A guard on calls to HiGHS, so that it neither prints on standard output nor holds up Ctrl-C.

Python handles a signal only between its own instructions, so the call runs on another thread
while this one waits. A call that does not stop when told is left behind, and Python waits for it
before it exits.
"""

import atexit
import os
import sys
import threading
import time
import traceback
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, TypeVar

from ..support.budget import Budget, Undecided
from ..support.streams import stdout_to_stderr

_POLL_SECONDS = 0.05
_GRACE_SECONDS = 0.7
_T = TypeVar("_T")


def guarded(action: Callable[[], _T], budget: Budget | None = None) -> _T:
    """Give `action()`, with whatever it prints sent to standard error.

    Once the budget's time is up, HiGHS is told to answer with what it has. Raises Undecided if
    it does not do so promptly.
    """
    with stdout_to_stderr():
        if threading.current_thread() is not threading.main_thread():  # which alone gets signals
            return action()
        runner = _idle.pop(os.getpid(), None) or _Runner()
        answer: Future[_T] = Future()
        try:
            runner.calls.put((action, answer))
            while not wait([answer], _POLL_SECONDS).done and (budget is None or budget.seconds):
                pass
        finally:
            runner.finish(answer)
        if not answer.done():
            raise Undecided
        return answer.result()


class _Runner(threading.Thread):
    """A thread for calls. It is reused, as HiGHS starts a pool for each thread that calls it."""

    def __init__(self) -> None:
        super().__init__(daemon=True)
        self.calls: SimpleQueue[tuple[Callable[[], Any], Future[Any]] | None] = SimpleQueue()
        self.start()

    def run(self) -> None:
        for action, answer in iter(self.calls.get, None):
            try:
                answer.set_result(action())
            except BaseException as error:
                answer.set_exception(error)
            del action, answer

    def finish(self, answer: Future[Any]) -> None:
        """Hurry a call that is still running. If that fails, leave it behind to end by itself."""
        end = time.monotonic() + _GRACE_SECONDS
        try:
            while not answer.done() and time.monotonic() < end:
                self.hurry()
                wait([answer], _POLL_SECONDS)
        finally:
            if answer.done():
                _idle[os.getpid()] = self
            else:
                self.calls.put(None)
                _left_behind.append(self)

    def hurry(self) -> None:
        """scipy cannot cancel a solve, but HiGHS rereads its time limit.

        The names are private to scipy. If they change, the call ends at its own limit instead.
        """
        top = sys._current_frames().get(self.ident or 0)
        for frame, _ in traceback.walk_stack(top) if top else ():
            if frame.f_code.co_name == "_highs_wrapper":
                with suppress(Exception):
                    frame.f_locals["highs"].setOptionValue("time_limit", 0.0)


_idle: dict[int, _Runner] = {}  # by process, since a fork keeps no threads
_left_behind: list[_Runner] = []


def still_running() -> bool:
    """Whether a call that was left behind has yet to end. Each is hurried again."""
    running = [runner for runner in _left_behind if runner.is_alive()]
    for runner in running:
        runner.hurry()
    return bool(running)


@atexit.register
def _wait_for_highs() -> None:
    """If HiGHS returns while Python is shutting down, the process aborts."""
    with suppress(KeyboardInterrupt):
        while still_running():
            time.sleep(_POLL_SECONDS)
