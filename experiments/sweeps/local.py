"""Run jobs in supervised processes, so that nothing a plug-in does can end the sweep."""

import multiprocessing
import os
import sys
import time
from collections import deque
from collections.abc import Generator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.pool import ThreadPool

from ...support.child import Child, ChildFailed, Fault
from ...support.errors import InputError
from .jobs import Job, Outcome

_STARTUP_SECONDS = 120
Batch = list[tuple[int, Outcome]]
"""Finished tasks, each with its index."""


@dataclass(frozen=True)
class Task:
    """A job, with its plug-in files, and their digest and the versions when the sweep began."""

    job: Job
    files: tuple[str, ...]
    digest: str
    versions: dict[str, str]
    timeout: float


class Worker:
    """One child process, replaced when it dies."""

    def __init__(self, cwd: str | None = None) -> None:
        self.cwd = cwd
        self.child: Child | None = None
        self.closed = False

    def run(self, task: Task) -> Outcome:
        began = time.monotonic()
        try:
            if self.child is None:
                # -P keeps a user's random.py in the working folder from shadowing the library's.
                command = [sys.executable, "-P", "-m", "partlab.experiments.sweeps.worker"]
                env = {"OPENBLAS_NUM_THREADS": "1", **os.environ}
                self.child = Child(command, 2**26, self.cwd, env)
                if self.closed:  # by another thread, before there was a child to end
                    self.close()
                self.child.ask({"path": sys.path}, _STARTUP_SECONDS)
            answer = self.child.ask({**vars(task), "job": vars(task.job)}, task.timeout)
        except ChildFailed as failure:
            self.child = None
            if failure.fault is Fault.SILENT:
                return Outcome("timeout", task.timeout, f"the run {failure}")
            return Outcome("died", time.monotonic() - began, f"the worker {failure}")
        if "refused" in answer:
            raise InputError(answer["refused"])
        return Outcome(**answer)

    def close(self) -> None:
        self.closed = True
        if child := self.child:
            child.close(0)


def cores() -> int:
    usable = getattr(os, "sched_getaffinity", None)
    return len(usable(0)) if usable else os.cpu_count() or 1


def run_locally(tasks: Sequence[Task], jobs: int) -> Generator[Batch, None, None]:
    """A pool of threads, each of which waits for one `Worker`.

    The pools of processes in multiprocessing and concurrent.futures cannot kill one hung run.
    Pebble's can, but it either forks our threads or runs the user's unguarded script again, and
    a Dask worker may start none of them.
    """
    workers = [Worker() for _ in range(min(jobs, len(tasks)))]
    idle = deque(workers)

    def work(index: int) -> tuple[int, Outcome]:
        worker = idle.pop()
        try:
            return index, worker.run(tasks[index])
        finally:
            idle.append(worker)

    try:
        with ThreadPool(len(workers)) as pool:
            finished = pool.imap_unordered(work, range(len(tasks)))
            for first in finished:
                # All that is ready goes into one transaction, so a slow disk holds up nothing.
                batch = [first]
                try:
                    with suppress(multiprocessing.TimeoutError, StopIteration):
                        while True:
                            batch.append(finished.next(timeout=0))
                finally:
                    yield batch
    finally:
        for worker in workers:
            worker.close()
