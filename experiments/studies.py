"""Sweeps and reproductions: play many games into a folder, and report on them."""

from __future__ import annotations

import difflib
import os
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from partlab import algorithms as built_in
from partlab.experiments.claims.catalog import Size, statements
from partlab.experiments.claims.model import Claim, Panel, Statement
from partlab.experiments.display import html_table
from partlab.experiments.plugins import make_algorithm
from partlab.experiments.reports.picture import Picture, format_of
from partlab.experiments.results import Result
from partlab.experiments.runs import checked_seed
from partlab.experiments.sweeps.grid import DEFAULT_TIMEOUT, read_grid
from partlab.experiments.sweeps.jobs import Job, Run
from partlab.experiments.sweeps.runner import fill
from partlab.experiments.sweeps.store import FILE_NAME, Store, open_store
from partlab.game.atomic import FilePath, check_writable
from partlab.game.errors import InputError
from partlab.game.files.text import read_text
from partlab.game.files.traces import load_trace
from partlab.game.referee import Progress
from partlab.game.rules import whole
from partlab.game.trace import Trace

_COMPARED = ("doubling", "frozen-doubling", "yao-servers", "yao-matching", "planted")


@dataclass(frozen=True)
class Study:
    """A folder of results. `played` runs were new, and `missing` ones are planned but unplayed."""

    report: Path
    claims: tuple[Claim, ...]
    played: int
    missing: int
    _runs: tuple[Run, ...] = field(repr=False)

    def rows(self) -> list[dict[str, Any]]:
        """One dict for each run, as in results.csv. `pandas.DataFrame` takes them as they are."""
        return [run.to_row() for run in self._runs if run.outcome.status != "skipped"]

    @property
    def ok(self) -> bool:
        """No claim fails, and every run that was played finished."""
        finished = all(run.outcome.status in ("ok", "skipped") for run in self._runs)
        return finished and all(claim.verdict != "fails" for claim in self.claims)

    def _repr_html_(self) -> str:
        from partlab.experiments.reports import summaries

        table = summaries.verdicts(self.claims)
        table = table if self.claims else summaries.comparison(summaries.summarize(self._runs))
        return html_table([table.header, *table.rows])


def sweep(
    grid: FilePath | Mapping[str, Any],
    out: FilePath,
    *,
    retry: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Study:
    """Play a grid, a TOML file or a dict. Runs that `out` already holds are not repeated.

    With `retry`, those that did not finish are.
    """
    parsed = read_grid(grid)
    return _study(out, parsed.jobs, {}, parsed.timeout, jobs, scheduler, progress, retry)


def reproduce(
    out: FilePath = "results",
    *,
    size: Size = "default",
    algorithms: Sequence[str] = (),
    claims: Sequence[str] = (),
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Study:
    """Test the paper's claims, or those named, with your `algorithms` on the same curves."""
    from partlab.experiments.claims.evidence import jobs_for

    if size not in ("quick", "default", "full"):
        raise InputError(f"size must be quick, default or full; got {size!r}")
    if abs(seed := checked_seed(seed)) > 10**12:
        raise InputError(f"the base seed must be at most 10^12 in size; got {seed}")
    guests = list(dict.fromkeys([algorithms] if isinstance(algorithms, str) else algorithms))
    for spec in guests:
        if not isinstance(spec, str):
            raise InputError(f"games run in other processes, so name {spec!r} as file.py:Object")
        make_algorithm(spec)
    chosen = _chosen(statements(size, guests), [claims] if isinstance(claims, str) else claims)
    plan = [job for s in chosen for t in s.tests for job in jobs_for(t.panel, t.algorithm, seed)]
    # Small, because nearest-initial solves an integer program at most edges.
    servers, seeds = (4, 3) if size == "quick" else (8, 5)
    panels = [Panel(n, "servers", (servers,), 32, seeds, "ratio") for n in _COMPARED if not claims]
    everyone = [name for name in built_in.BUILT_IN if name != "optimal-algorithm"] + guests
    compared = [job for panel in panels for name in everyone for job in jobs_for(panel, name, seed)]

    flags = [f"--{size}"] * (size != "default") + ["--seed", str(seed)]
    flags += [word for spec in guests for word in ("--algorithm", spec)]
    about = {
        "seed": seed,
        "command": f"partlab reproduce {shlex.join(flags)}",
        "claims": [asdict(statement) for statement in chosen],
        "compared": [asdict(job) for job in compared],
    }
    return _study(out, plan + compared, about, DEFAULT_TIMEOUT, jobs, scheduler, progress)


def report(folder: FilePath) -> Study:
    """Write a folder's report again from its store, even if its sweep is unfinished."""
    path = Path(os.path.expanduser(folder))
    with open_store(path, write=False) as store:
        return _finish(path, store, 0)


def plot(trace: Trace | Result | FilePath, out: FilePath | None = None) -> Picture:
    """Picture one game, and save it to `out` (.png, .pdf or .svg) if that is given."""
    from partlab.experiments.reports.timeline import game_picture

    if out is not None:
        format_of(out)
        check_writable(out)
    trace = trace.trace if isinstance(trace, Result) else trace
    picture = game_picture(trace if isinstance(trace, Trace) else load_trace(read_text(trace)))
    if out is not None:
        picture.save(out)
    return picture


def _chosen(known: list[Statement], wanted: Sequence[str]) -> list[Statement]:
    ids = [statement.id for statement in known]
    for id in wanted:
        if id not in ids:
            close = difflib.get_close_matches(id, ids, 1) or ids
            raise InputError(f"there is no claim {id!r}; try {', '.join(close)}")
    return [statement for statement in known if not wanted or statement.id in wanted]


def _study(
    out: FilePath,
    plan: Sequence[Job],
    about: Mapping[str, Any],
    timeout: float,
    jobs: int | None,
    scheduler: str | None,
    progress: Progress | None,
    retry: bool = False,
) -> Study:
    if jobs is not None and scheduler is not None:
        raise InputError("--jobs is for this machine and --scheduler for a cluster; give one")
    jobs = None if jobs is None else whole(jobs, "--jobs", 1)
    path = Path(os.path.expanduser(out))
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {out}: {error.strerror}") from None
    for name in "results.csv", "report.html", "claims.json":
        if (path / name).exists() and not (path / FILE_NAME).exists():
            raise InputError(f"{path / name} would be overwritten; choose another --out folder")
    with open_store(path, write=True) as store:
        played = fill(store, plan, about, timeout, jobs, scheduler, progress, retry)
        if progress:
            progress("writing the report", 0, None)
        return _finish(path, store, played)


def _finish(path: Path, store: Store, played: int) -> Study:
    from partlab.experiments.claims.evidence import Evidence
    from partlab.experiments.reports.page import write_report

    about, runs = store.about(), store.runs()
    evidence = Evidence(runs, about.get("seed", 0))
    claims = tuple(
        evidence.claim(s, f"{about['command']} --claim {s.id} --out results-{s.id}")
        for s in map(Statement.from_json, about.get("claims", ()))
    )
    compared = runs
    if "compared" in about:
        by_job = {run.job: run for run in runs}
        compared = [by_job[job] for entry in about["compared"] if (job := Job(**entry)) in by_job]
    missing = store.planned() - len(runs)
    write_report(path, runs, claims, compared, missing)
    return Study(path / "report.html", claims, played, missing, tuple(runs))
