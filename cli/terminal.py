"""Consoles, the progress bar, and how errors end a command."""

import atexit
import gc
import json
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from pathlib import Path
from typing import Any, NoReturn

import typer
from rich.console import Console

from .. import DoesNotPack, InputError, RuleBroken
from ..opt.guard import still_running
from ..play.games import keep_trace
from ..support.errors import InternalError
from ..support.interrupts import accepting_best_so_far
from ..support.progress import Progress
from ..support.streams import stdout_to_stderr
from ..support.tracebacks import user_frames

_QUIET_SECONDS = 0.5
_INTERNAL = 70  # the exit status of a failure in partlab itself, EX_SOFTWARE in sysexits.h


def console(stderr: bool = False) -> Console:
    """Without markup, so that users' names stay text. Piped output is never wrapped."""
    stream = sys.stderr if stderr else sys.stdout
    width = None if stream.isatty() else 1000
    return Console(file=stream, markup=False, highlight=False, emoji=False, width=width)


def say(text: str = "", style: str | None = None, stderr: bool = False) -> None:
    console(stderr).print(text, style=style, soft_wrap=True)


def print_json(data: dict[str, Any]) -> None:
    print(json.dumps(data, default=str))


@contextmanager
def working(
    as_json: bool = False, trace: Path | None = None, interrupted: str = ""
) -> Iterator[Progress | None]:
    """Run library code: show its progress, keep standard output clean, and report its errors."""
    try:
        with accepting_best_so_far() as ctrl_c, _clean_stdout(), _progress() as progress:
            yield progress
        if ctrl_c.pressed:
            say("Interrupted. This is the best so far.", stderr=True)
            _leave_promptly(0)
    except InputError as error:
        _fail(2, str(error), as_json)
    except InternalError as error:
        _fail(_INTERNAL, str(error), as_json)
    except DoesNotPack as error:
        _fail(1, str(error), as_json)
    except RuleBroken as broken:
        if trace is None and broken.trace is not None:
            with suppress(OSError, InputError):
                trace = keep_trace(broken.trace, None)
        details = {"side": broken.side, "step": broken.step, "server": broken.server}
        where = f"\nThe trace is in {trace}" if trace else ""
        _fail(1, f"{broken}{where}", as_json, **details, trace=trace)
    except KeyboardInterrupt as error:
        # A plug-in that is stuck in a loop is the usual reason to press Ctrl-C.
        frames = user_frames(error)
        where = f"It was here:\n{frames}" if frames else ""
        say(f"Interrupted. {interrupted or where}".rstrip(), stderr=True)
        _leave_promptly(130)
        raise typer.Exit(130) from None
    except MemoryError:
        _fail(2, "out of memory; a game needs about 500 bytes a vertex, so lower ℓ·k", as_json)


def _leave_promptly(status: int) -> None:
    """HiGHS can take ten seconds to notice Ctrl-C, and an ordinary exit has to wait for it."""

    def leave() -> None:
        if still_running():
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(status)

    atexit.register(gc.freeze)  # freeing a search's graph takes seconds
    if still_running():
        atexit.register(leave)


def _fail(status: int, message: str, as_json: bool, **details: Any) -> NoReturn:
    say(f"error: {message}", "red", stderr=True)
    if as_json:
        print_json({"error": message, **details})
    raise typer.Exit(status)


@contextmanager
def _clean_stdout() -> Iterator[None]:
    """Plug-ins print, from Python and from compiled code."""
    sys.stdout.flush()
    with stdout_to_stderr(), redirect_stdout(sys.stderr):
        yield


@contextmanager
def _progress() -> Iterator[Progress | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress as rich

    bar = rich.Progress(
        rich.TextColumn("{task.description}", markup=False),
        rich.BarColumn(),
        rich.TaskProgressColumn(),
        rich.TimeElapsedColumn(),
        console=console(stderr=True),
        transient=True,
    )
    began = time.monotonic()
    tasks: dict[str, rich.TaskID] = {}

    def show(stage: str, done: int, total: int | None) -> None:
        if stage not in tasks:
            for task in tasks.values():
                bar.remove_task(task)
            tasks.clear()
            tasks[stage] = bar.add_task(stage, total=total)
        bar.update(tasks[stage], completed=done)
        # Work of unknown length may not call again, so it cannot wait to be shown.
        if total is None or time.monotonic() - began > _QUIET_SECONDS:
            bar.start()

    try:
        yield show
    finally:
        if bar.live.is_started:
            bar.stop()
