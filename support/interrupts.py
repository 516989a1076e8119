"""Ctrl-C as an early time limit, for a command that is one search and has no player."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


@dataclass
class CtrlC:
    pressed: bool = False


_command: ContextVar[CtrlC | None] = ContextVar("command", default=None)


@contextmanager
def accepting_best_so_far() -> Iterator[CtrlC]:
    """For the command line. A Python call raises KeyboardInterrupt, to end a loop around it."""
    ctrl_c = CtrlC()
    token = _command.set(ctrl_c)
    try:
        yield ctrl_c
    finally:
        _command.reset(token)


def best_so_far_is_accepted() -> bool:
    return _command.get() is not None


def game_begins() -> None:
    """From here on Ctrl-C stops the command, since a search cut short could change a game."""
    if ctrl_c := _command.get():
        _command.set(None)
        if ctrl_c.pressed:
            raise KeyboardInterrupt


@contextmanager
def on_ctrl_c(hurry: Callable[[], None]) -> Iterator[CtrlC]:
    """The first Ctrl-C calls `hurry`, and so leaves a search's state whole. The second raises."""
    ctrl_c = _command.get() or CtrlC()
    if ctrl_c.pressed:
        raise KeyboardInterrupt
    usual = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if not usual or threading.current_thread() is not threading.main_thread():
        yield ctrl_c
        return

    def handle(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        ctrl_c.pressed = True
        hurry()

    try:
        signal.signal(signal.SIGINT, handle)
        yield ctrl_c
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
