import math
import threading
import time
from collections.abc import Callable


class Watchdog(threading.Thread):
    """A thread that calls `stop` for as long as its deadline is past, and once when `gone()`."""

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
