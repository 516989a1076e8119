"""Run jobs in supervised processes, so that nothing a plug-in does can end the sweep."""

from __future__ import annotations

import os
import sys
import threading
import time
from collections.abc import Generator, Sequence
from dataclasses import dataclass
from queue import Empty, SimpleQueue

from partlab.experiments.child import Child, ChildFailed
from partlab.experiments.sweeps.jobs import Job, Outcome
from partlab.game.errors import InputError

_STARTUP_SECONDS = 120
Batch = list[tuple[int, Outcome]]
"""Finished tasks, each with its index."""


@dataclass(frozen=True)
class Task:
    """A job, with the plug-in files that it needs and their digest when the sweep began."""

    job: Job
    files: tuple[str, ...]
    digest: str
    timeout: float


class Worker:
    """One child process, replaced when it dies."""

    def __init__(self, cwd: str | None = None) -> None:
        self.cwd = cwd
        self.child: Child | None = None

    def run(self, task: Task) -> Outcome:
        began = time.monotonic()
        try:
            if self.child is None:
                # -P keeps a user's random.py in the working folder from shadowing the library's.
                command = [sys.executable, "-P", "-m", "partlab.experiments.sweeps.worker"]
                env = {"OPENBLAS_NUM_THREADS": "1", **os.environ}
                self.child = Child(command, 2**26, self.cwd, env)
                self.child.ask({"path": sys.path}, _STARTUP_SECONDS)
            question = {"job": vars(task.job), "files": task.files, "digest": task.digest}
            answer = self.child.ask(question, task.timeout)
        except ChildFailed as failure:
            self.child = None
            if failure.timed_out:
                return Outcome("timeout", task.timeout, f"the run {failure}")
            return Outcome("died", time.monotonic() - began, f"the worker {failure}")
        if "changed" in answer:
            raise InputError(
                f"one of {', '.join(task.files)} changed during the sweep; start it again"
            )
        return Outcome(**answer)

    def close(self) -> None:
        if self.child:
            self.child.close(0)


def cores() -> int:
    usable = getattr(os, "sched_getaffinity", None)
    return len(usable(0)) if usable else os.cpu_count() or 1


def run_locally(tasks: Sequence[Task], jobs: int) -> Generator[Batch, None, None]:
    waiting = iter(enumerate(tasks))
    finished: SimpleQueue[tuple[int, Outcome] | Exception] = SimpleQueue()
    lock, stop = threading.Lock(), threading.Event()

    def work(worker: Worker) -> None:
        try:
            while not stop.is_set():
                with lock:
                    entry = next(waiting, None)
                if entry is None:
                    break
                finished.put((entry[0], worker.run(entry[1])))
        except Exception as error:
            finished.put(error)
        finally:
            worker.close()

    workers = [Worker() for _ in range(min(jobs, len(tasks)))]
    threads = [threading.Thread(target=work, args=[worker], daemon=True) for worker in workers]
    for thread in threads:
        thread.start()
    try:
        left = len(tasks)
        while left:
            # All that is ready goes into one transaction, so a slow disk does not hold up workers.
            entries = [finished.get()]
            try:
                while True:
                    entries.append(finished.get_nowait())
            except Empty:
                left -= len(entries)
            yield [entry for entry in entries if not isinstance(entry, Exception)]
            for entry in entries:
                if isinstance(entry, Exception):
                    raise entry
    finally:
        stop.set()
        for worker in workers:
            if child := worker.child:
                child.kill()
        for thread in threads:
            thread.join(2)
