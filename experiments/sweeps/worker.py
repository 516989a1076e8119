"""The process that plays a sweep's jobs, one for each line of its input."""

import json
import os
import signal
import sys
import threading
import time
from functools import cache
from pathlib import Path
from typing import Any

from ...support.child import FORGET, kill_all
from .jobs import Job
from .outcomes import Executor
from .sources import digest
from .versions import version_of

_version_of = cache(version_of)


def _leave(*_: object) -> None:
    kill_all()
    os._exit(1)


def _leave_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.2)
    _leave()


def _difference(asked: dict[str, Any]) -> str | None:
    """Why a row played here would not be the one that the sweep asks for."""
    if digest(list(map(Path, asked["files"]))) != asked["digest"]:
        return f"one of {', '.join(asked['files'])} changed during the sweep; start it again"
    for name, version in asked["versions"].items():
        if _version_of(name) != version:
            return (
                f"the sweep began with {name} {version}, but a worker has {_version_of(name)}, "
                "which may give other numbers; install the same everywhere, and start it again"
            )
    return None


def main() -> None:
    # The protocol moves to private descriptors, where a plug-in's print and input cannot reach it.
    questions, answers = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    signal.signal(signal.SIGTERM, _leave)
    threading.Thread(target=_leave_with, args=[os.getppid()], daemon=True).start()
    folder, executor = os.getcwd(), Executor()
    for line in questions:
        os.chdir(folder)  # the last player may have left it
        asked = json.loads(line)
        if "path" in asked:
            sys.path += [entry for entry in asked["path"] if entry not in sys.path]
            answer = {}
        elif problem := _difference(asked):
            answer = {"refused": problem}
        else:
            sys.stderr.flush()
            os.write(2, FORGET)
            answer = vars(executor.outcome(Job(**asked["job"])))
        answers.write(json.dumps(answer) + "\n")
        answers.flush()


if __name__ == "__main__":
    main()
