"""Keep standard output clean of what compiled code prints."""

import ctypes
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache

_lock = threading.Lock()
_restore = ExitStack()
_users = 0


@contextmanager
def stdout_to_stderr() -> Iterator[None]:
    """Redirect the descriptor, which C++ writes to, for as long as any thread asks for it."""
    global _users
    try:
        with _lock, suppress(OSError):  # a process need not have these descriptors
            _users += 1
            if _users == 1:
                _flush_c_streams()
                os.fstat(2)
                saved = os.dup(1)
                _restore.callback(os.close, saved)
                _restore.callback(os.dup2, saved, 1)
                _restore.callback(_flush_c_streams)
                os.dup2(2, 1)
        yield
    finally:
        with _lock:
            _users -= 1
            if not _users:
                _restore.close()


def _flush_c_streams() -> None:
    with suppress(OSError):
        _c_library().fflush(None)


@cache
def _c_library() -> ctypes.CDLL:
    return ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None)
