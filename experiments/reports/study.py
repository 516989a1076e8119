"""Play many games into a folder, and report on them."""

import hashlib
import json
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ...play.show.picture import Picture, drawing
from ...support.atomic import FilePath
from ...support.display import html_table
from ...support.errors import InputError
from ...support.progress import Progress
from ..claims.claim import Claim, read_claim
from ..claims.model import read_statement
from ..sweeps.grid import read_grid
from ..sweeps.jobs import Job, Run
from ..sweeps.runner import Runner, Workers
from ..sweeps.sources import own_digest
from ..sweeps.store import FILE_NAME, Store, open_store
from .folder import Folder, keep_copy
from .joining import Contents, game_of, joined, reproduce_command
from .scoreboard import scoreboard


@dataclass(frozen=True)
class Study:
    """A folder of results, with the path of its `report`, and its `claims`.

    `played` runs were new, and `missing` ones are planned but unplayed.
    If the folder held a fuller report, `kept` is where that is now. `notes` tell of a join.
    """

    report: Path
    claims: tuple[Claim, ...]
    played: int
    missing: int
    _runs: tuple[Run, ...] = field(repr=False)
    kept: Path | None = None
    _quick: bool = field(default=False, repr=False)
    notes: tuple[str, ...] = ()

    def rows(self) -> list[dict[str, Any]]:
        """One dict for each run, as in results.csv. `pandas.DataFrame` takes them as they are."""
        return [run.to_row() for run in self._runs if run.outcome.status != "skipped"]

    @property
    def ok(self) -> bool:
        """No claim fails, and every run that was played finished."""
        finished = all(run.outcome.status in ("ok", "skipped") for run in self._runs)
        return finished and all(claim.verdict != "fails" for claim in self.claims)

    def plot(self) -> Picture:
        """The charts of its claims, or for a sweep the ratio along each size that it varies."""
        with drawing():
            from .page import study_picture

            return study_picture(self._runs, self.claims)

    def _repr_html_(self) -> str:
        from . import summaries, verdicts

        table = verdicts.overview(self.claims)
        table = table if self.claims else summaries.comparison(summaries.summarize(self._runs))
        note = [("The fuller report that was here is now", str(self.kept))] if self.kept else []
        note += [("note", text) for text in self.notes]
        rows = [("", verdicts.TOO_SMALL)] if self._quick else [table.header, *table.rows]
        return html_table(rows) + (html_table(note) if note else "")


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

    With `retry`, those that did not finish are. In a dict, a player may be a class or function
    from the top level of a .py file.
    """
    parsed = read_grid(grid)
    workers = Workers(jobs, scheduler, progress, parsed.timeout, retry)
    return run_study(out, lambda _: (parsed.jobs, {}), workers)


def report(
    folder: FilePath | Sequence[FilePath], *others: FilePath, out: FilePath | None = None
) -> Study:
    """Write a folder's report again from its store, even if its sweep is unfinished.

    With `out`, join the folders into that one, and leave them as they are.
    """
    given = [folder] if isinstance(folder, str | os.PathLike) else list(folder)
    paths = [Path(os.path.expanduser(name)) for name in (*given, *others)]
    paths = list({path.resolve(): path for path in paths}.values())
    if not paths:
        raise InputError("name at least one folder")
    target = paths[0] if out is None else Path(os.path.expanduser(out))
    if len(paths) > 1 and out is None:
        raise InputError("to join folders, name one for the joint report with --out")
    if len(paths) > 1 or target.resolve() != paths[0].resolve():
        return _join(paths, target)
    with open_store(target, write=False) as store:
        return _finish(target, store, 0)


def _join(folders: Sequence[Path], out: Path) -> Study:
    parts = []
    for folder in folders:
        with open_store(folder, write=False) as store:
            parts.append(Contents.of(folder, store))
    joint = joined(out, parts)
    with open_store(_prepared(out), write=True) as store:
        games = {game_of(run.job) for _, run in joint.planned()}
        if any(game_of(run.job) not in games for run in store.runs()):
            raise InputError(
                f"{out} reports games that these folders lack; to keep them, name {out} among the "
                "folders too, or else choose another --out folder"
            )
        store.put(joint.about, joint.plan, joint.rows)
        return _finish(out, store, 0)


def _prepared(out: FilePath) -> Path:
    path = Path(os.path.expanduser(out))
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {out}: {error.strerror}") from None
    for name in "results.csv", "report.html", "claims.json":
        if (path / name).exists() and not (path / FILE_NAME).exists():
            raise InputError(f"{path / name} would be overwritten; choose another --out folder")
    return path


Planner = Callable[[Runner], tuple[Sequence[Job], Mapping[str, Any]]]
"""Gives the games of a study, and what its store is to say of them. It may play some first."""


def run_study(out: FilePath, planner: Planner, workers: Workers) -> Study:
    path = _prepared(out)
    with open_store(path, write=True) as store:
        before, runner = (store.about(), store.planned()), Runner(store, workers)
        plan, about = planner(runner)
        kept = keep_copy(path) if _is_fuller(*before, plan, about) else None
        runner.plan(plan, about)
        runner.play(plan)
        if workers.progress:
            workers.progress("writing the report", 0, None)
        return replace(_finish(path, store, runner.played), kept=kept)


def _is_fuller(
    before: Mapping[str, Any], games: int, plan: Sequence[Job], about: Mapping[str, Any]
) -> bool:
    """Whether the folder's report has a claim that the new one lacks, or rests on more games."""
    old, new = (
        {c["id"] for c in a.get("claims", ()) if c.get("group") != "own"} for a in (before, about)
    )
    return bool(old - new) or (bool(new) and games > len(set(plan)))


def _finish(path: Path, store: Store, played: int) -> Study:
    about, runs, folder = store.about(), store.runs(), Folder(path)
    missing = store.planned() - len(runs)
    quick = about.get("size") == "quick"
    notes = tuple(about.get("notes", ()))
    inputs = _digest([about, missing, *runs])
    if not folder.is_current(inputs):
        claims = _judged(about, runs)
        with drawing():
            from .page import write_report

            compared = _compared(about, runs)
            scores = scoreboard(about), scoreboard(about, general=True)
            write_report(folder, runs, claims, compared, *scores, missing, quick, notes)
        folder.finish(inputs)
    elif about.get("claims"):
        claims = tuple(map(read_claim, json.loads((path / "claims.json").read_bytes())))
    else:
        claims = ()
    return Study(path / "report.html", claims, played, missing, tuple(runs), None, quick, notes)


def _digest(inputs: Iterable[object]) -> str:
    """Of all that a report is made from, our own code included."""
    total = hashlib.sha256(own_digest().encode())
    for item in inputs:
        total.update(ascii(item).encode())
    return total.hexdigest()


def _judged(about: Mapping[str, Any], runs: Sequence[Run]) -> tuple[Claim, ...]:
    from ..claims.evidence import Evidence

    evidence = Evidence(runs, about.get("seed", 0))
    command = reproduce_command(about) if "size" in about else ""
    return tuple(
        evidence.claim(s, about.get("curve") or f"{command} --claim {s.id} --out results-{s.id}")
        for s in (read_statement(entry, evidence.seed) for entry in about.get("claims", ()))
    )


def _compared(about: Mapping[str, Any], runs: Sequence[Run]) -> Sequence[Run]:
    """All runs of a sweep. The first release's reproductions list some, in place of scores."""
    if "claims" not in about:
        return runs
    by_job = {run.job: run for run in runs}
    return [by_job[job] for entry in about.get("compared", ()) if (job := Job(**entry)) in by_job]
