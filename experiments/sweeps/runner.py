"""Play the jobs that a folder's store lacks, and record each as it finishes."""

import os
from collections.abc import Generator, Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

from ...game.general.rules import GeneralRules
from ...game.limits import MAX_VERTICES
from ...support.errors import InputError
from ...support.progress import Progress
from ...support.values import whole
from .cluster import run_on_cluster
from .grid import DEFAULT_TIMEOUT
from .jobs import SCORE, Job, Outcome, Run, unused_key
from .local import Batch, Task, cores, run_locally
from .outcomes import Executor
from .sources import digest, source_files
from .store import Store
from .versions import versions_by_spec

_GAMES_IN_A_SCORE = 300  # roughly, for ordering the jobs and for the progress bar
_BATCH, _SLOW_SECONDS = 50, 0.05  # saving a quick game alone takes longer than playing it


@dataclass(frozen=True)
class Workers:
    """Where and how the jobs run. Those of the `objects`, players by made-up specs, run here."""

    jobs: int | None = None
    scheduler: str | None = None
    progress: Progress | None = None
    timeout: float = DEFAULT_TIMEOUT
    retry: bool = False
    objects: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.jobs is not None and self.scheduler is not None:
            raise InputError("--jobs is for this machine and --scheduler for a cluster; give one")
        if self.jobs is not None:
            whole(self.jobs, "--jobs", 1)


class Runner:
    """One command's work on a store, in as many rounds as it needs. `played` counts new games."""

    def __init__(self, store: Store, workers: Workers) -> None:
        self._store, self._workers, self.played = store, workers, 0
        self._settled = store.finished() if workers.retry else store.settled(workers.timeout)
        self._files: dict[str, list[Path]] = {}
        self._versions: dict[str, dict[str, str]] = {}
        self._fingerprints: dict[str, str] = {}
        self._keys: dict[Job, str] = {}
        self._taken: set[str] = set()

    def plan(self, jobs: Sequence[Job], about: Mapping[str, Any]) -> None:
        """Say which jobs the report is about."""
        keyed = self._keyed(jobs)
        specs = sorted({spec for job in jobs for spec in (job.algorithm, job.adversary)})
        code = {spec: self._fingerprints[spec].partition(" ")[0] for spec in specs}
        self._store.set_plan(keyed, {**about, "code": code})

    def outcome(self, job: Job) -> Outcome:
        """Of a job that has been played."""
        return self._store.outcome(self._keys[job])

    def play(self, jobs: Sequence[Job]) -> None:
        @cache
        def needs(algorithm: str, adversary: str) -> tuple[tuple[str, ...], str, dict[str, str]]:
            both = self._files[algorithm] + self._files[adversary]
            versions = self._versions[algorithm] | self._versions[adversary]
            return tuple(map(str, both)), digest(both), versions

        # The largest first, so that no core is left with a long game at the end.
        due = [job for key, job in self._keyed(jobs).items() if key not in self._settled]
        due.sort(key=lambda job: -_work(job))
        tasks = [Task(j, *needs(j.algorithm, j.adversary), self._workers.timeout) for j in due]
        done, total, progress = 0, sum(map(_work, due)), self._workers.progress
        if due and progress:
            progress("playing", 0, total)
        with closing(self._batches(tasks)) as batches:
            for batch in batches:
                runs = [Run(due[i], replace(out, versions=tasks[i].versions)) for i, out in batch]
                self._store.add((self._keys[run.job], run) for run in runs)
                done += sum(_work(run.job) for run in runs)
                if progress:
                    progress("playing", done, total)
        self._settled.update(self._keys[job] for job in due)
        self.played += sum(job.adversary != SCORE for job in due)

    def _batches(self, tasks: Sequence[Task]) -> Generator[Batch, None, None]:
        workers, elsewhere = self._workers, []
        executor = Executor(workers.objects)
        done: list[tuple[int, Outcome]] = []
        for index, task in enumerate(tasks):
            if workers.objects.keys() & {task.job.algorithm, task.job.adversary}:
                done.append((index, executor.outcome(task.job)))
            else:
                elsewhere.append(index)
            if len(done) == _BATCH or (done and done[-1][1].seconds > _SLOW_SECONDS):
                yield done
                done = []
        if done:
            yield done
        if rest := [tasks[index] for index in elsewhere]:
            if workers.scheduler:
                batches = run_on_cluster(rest, workers.scheduler)
            else:
                batches = run_locally(rest, workers.jobs or cores())
            with closing(batches):
                for batch in batches:
                    yield [(elsewhere[index], outcome) for index, outcome in batch]

    def _keyed(self, jobs: Sequence[Job]) -> dict[str, Job]:
        self._fingerprint({spec for job in jobs for spec in (job.algorithm, job.adversary)})
        for job in jobs:
            if job not in self._keys:
                self._keys[job] = unused_key(job.key(self._fingerprints), self._taken)
                self._taken.add(self._keys[job])
        return {self._keys[job]: job for job in jobs}

    def _fingerprint(self, specs: Iterable[str]) -> None:
        objects, files = self._workers.objects, {}
        for spec in (spec for spec in specs if spec not in self._files):
            if spec != spec.encode(errors="replace").decode():
                raise InputError(
                    f"{spec!r} is not valid Unicode, so it cannot be stored; rename it"
                )
            files[spec] = [] if spec in objects else source_files(spec)
        self._files |= files
        self._versions |= versions_by_spec(files) if files else {}
        for spec in files:
            # Nothing tells whether an object has changed, so its rows are never used again.
            code = os.urandom(16).hex() if spec in objects else digest(files[spec])
            self._fingerprints[spec] = f"{code} {self._versions[spec]}"


def _work(job: Job) -> int:
    games = _GAMES_IN_A_SCORE if job.adversary == SCORE else 1
    rules, steps = job.rules, job.servers * job.k
    if isinstance(rules, GeneralRules):
        steps = rules.length
    return games * min(steps, MAX_VERTICES)
