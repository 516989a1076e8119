"""Play the jobs that a folder's store lacks, and record each as it finishes."""

from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from functools import cache
from typing import Any

from ...game.limits import MAX_VERTICES
from ...support.errors import InputError
from ...support.progress import Progress
from .cluster import run_on_cluster
from .jobs import Job, Run, unused_key
from .local import Task, cores, run_locally
from .sources import digest, source_files
from .store import Store
from .versions import versions_by_spec


def fill(
    store: Store,
    plan: Sequence[Job],
    about: Mapping[str, Any],
    timeout: float,
    jobs: int | None,
    scheduler: str | None,
    progress: Progress | None,
    retry: bool,
) -> int:
    """Gives the number of runs that had to be played."""
    specs = {spec for job in plan for spec in (job.algorithm, job.adversary)}
    for spec in specs:
        if spec != spec.encode(errors="replace").decode():
            raise InputError(f"{spec!r} is not valid Unicode, so it cannot be stored; rename it")
    files = {spec: source_files(spec) for spec in specs}
    versions = versions_by_spec(files)
    fingerprints = {spec: f"{digest(files[spec])} {versions[spec]}" for spec in specs}
    keyed: dict[str, Job] = {}
    for job in dict.fromkeys(plan):
        keyed[unused_key(job.key(fingerprints), keyed)] = job
    store.set_plan(keyed, {**about, "code": {spec: digest(files[spec]) for spec in sorted(specs)}})

    @cache
    def needs(algorithm: str, adversary: str) -> tuple[tuple[str, ...], str, dict[str, str]]:
        both = files[algorithm] + files[adversary]
        return tuple(map(str, both)), digest(both), versions[algorithm] | versions[adversary]

    settled = store.finished() if retry else store.settled(timeout)
    # The largest first, so that no core is left with a long game at the end.
    keys = sorted(
        (key for key in keyed if key not in settled),
        key=lambda key: -keyed[key].servers * keyed[key].k,
    )
    tasks = [
        Task(job, *needs(job.algorithm, job.adversary), timeout)
        for job in map(keyed.__getitem__, keys)
    ]
    if not tasks:
        return 0
    work = [min(task.job.servers * task.job.k, MAX_VERTICES) for task in tasks]
    done, total = 0, sum(work)
    batches = run_on_cluster(tasks, scheduler) if scheduler else run_locally(tasks, jobs or cores())
    with closing(batches):
        if progress:
            progress("playing", 0, total)
        for batch in batches:
            store.add(
                (keys[i], Run(tasks[i].job, replace(outcome, versions=tasks[i].versions)))
                for i, outcome in batch
            )
            done += sum(work[index] for index, _ in batch)
            if progress:
                progress("playing", done, total)
    return len(tasks)
