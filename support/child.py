"""A child process that talks in JSON Lines, and that cannot hang us or outlive us."""

from __future__ import annotations

import atexit
import json
import math
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from enum import Enum, auto
from typing import IO, Any, cast

from .watchdog import Watchdog

_TAIL_BYTES = 2000
FORGET = b"\0"  # a child writes this to its standard error when a new job begins
_living: set[Child] = set()


class Fault(Enum):
    SILENT = auto()
    GONE = auto()
    GARBLED = auto()


class ChildFailed(Exception):
    """What went wrong with a child. `stderr` quotes the end of its standard error, if any."""

    def __init__(self, fault: Fault, problem: str, stderr: str) -> None:
        super().__init__(problem + stderr)
        self.fault, self.problem, self.stderr = fault, problem, stderr


class Child:
    """A process that answers questions. Reads and writes block, until a watchdog kills it."""

    def __init__(
        self,
        command: Sequence[str],
        longest_line: int,
        cwd: str | None = None,
        env: Mapping[str, str] | None = None,
    ) -> None:
        pipe = subprocess.PIPE
        # In its own session, so that its descendants can be killed with it.
        self._process = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=pipe, cwd=cwd, env=env, start_new_session=True
        )
        self._stdin = cast(IO[bytes], self._process.stdin)
        self._stdout = cast(IO[bytes], self._process.stdout)
        self._longest_line = longest_line
        self._tail = b""
        # If it is dead, a descendant may still hold the pipe open.
        self._watchdog = Watchdog(self.kill, lambda: self._process.poll() is not None)
        _living.add(self)
        _kill_all_on_signals()
        self._drain = threading.Thread(target=self._keep_tail, daemon=True)
        self._drain.start()
        self._watchdog.start()

    def ask(self, message: Mapping[str, Any], seconds: float) -> dict[str, Any]:
        """Send one object and read one. On any failure the child is closed."""
        self._watchdog.deadline = time.monotonic() + seconds
        with suppress(OSError, ValueError):  # what it said before it left is still to be read
            self._stdin.write(json.dumps(message).encode() + b"\n")
            self._stdin.flush()
        line = b"\n"
        with suppress(ValueError):  # closed from another thread
            line = self._stdout.readline(self._longest_line)
        overdue, self._watchdog.deadline = self._watchdog.overdue, math.inf
        if overdue:
            raise self.failure(Fault.SILENT, f"gave no answer within {seconds:g} s")
        if not line:
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(1)
            status = self._process.returncode
            problem = "closed its output" if status is None else f"exited with status {status}"
            raise self.failure(Fault.GONE, problem)
        if len(line) == self._longest_line:
            problem = f"wrote more than {self._longest_line:,} bytes on one line"
            raise self.failure(Fault.GARBLED, problem)
        with suppress(ValueError, RecursionError):
            if isinstance(answer := json.loads(line), dict):
                return answer
        problem = f"wrote {line[:200].decode(errors='replace')!r}, not a JSON object"
        raise self.failure(Fault.GARBLED, problem)

    def failure(self, fault: Fault, problem: str) -> ChildFailed:
        self.close(0)
        if tail := self._tail.rpartition(FORGET)[2].decode(errors="replace").strip():
            tail = f"\nThe end of its standard error:\n{tail}"
        return ChildFailed(fault, problem, tail)

    def close(self, grace: float = 1) -> None:
        """Close its input, give it `grace` seconds to leave, and kill whatever remains."""
        if self._watchdog.done.is_set():
            return
        self._watchdog.done.set()
        if grace:
            with suppress(OSError, subprocess.TimeoutExpired):
                self._stdin.close()
                self._process.wait(grace)
        self.kill()
        self._process.wait()
        self._drain.join(1)
        for pipe in self._stdin, self._stdout:
            with suppress(OSError):
                pipe.close()
        _living.discard(self)

    def kill(self) -> None:
        if sys.platform == "win32":
            self._process.kill()
            return
        # First gently, so that a sweep's worker can kill children of its own.
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGTERM)
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(0.5)
            os.killpg(self._process.pid, signal.SIGKILL)

    def _keep_tail(self) -> None:
        with cast(IO[bytes], self._process.stderr) as stderr:
            while chunk := os.read(stderr.fileno(), 65536):
                self._tail = (self._tail + chunk)[-_TAIL_BYTES:]


@atexit.register
def kill_all() -> None:
    for child in list(_living):
        child.kill()


def _kill_all_on_signals() -> None:
    """Children have sessions of their own, so a closed terminal would not reach them."""

    def leave(number: int, _: object) -> None:
        kill_all()
        signal.signal(number, signal.SIG_DFL)
        os.kill(os.getpid(), number)

    if sys.platform != "win32" and threading.current_thread() is threading.main_thread():
        for number in signal.SIGTERM, signal.SIGHUP:
            if signal.getsignal(number) is signal.SIG_DFL:
                signal.signal(number, leave)
