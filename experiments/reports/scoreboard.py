"""The tables of `score` in a report. The store keeps their columns, as the text that they show."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...game.rules import DEFAULT_EPSILON
from ...play.plugins.names import distinct_names
from ..sweeps.jobs import SCORE, Job
from ..sweeps.runner import Runner
from .tables import Table

_SERVERS = 4
_LAST = {"worst": 1, "proven ceiling": 2}
_ALPHA = 4
SECONDS = 60  # for each pair; far more than a built-in needs, so that the clock decides nothing


@dataclass(frozen=True)
class Scoreboard:
    table: Table
    notes: list[str]


def score_jobs(specs: Sequence[str], k: int, seed: int) -> list[Job]:
    return [Job(spec, SCORE, _SERVERS, k, str(DEFAULT_EPSILON), seed, SECONDS) for spec in specs]


def general_score_jobs(specs: Sequence[str], k: int, requests: int, seed: int) -> list[Job]:
    """At a capacity of 2k + 1, the least that crep takes."""
    return [
        replace(job, epsilon=f"{k + 1}/{k}", alpha=_ALPHA, order="pay-first", requests=requests)
        for job in score_jobs(specs, k, seed)
    ]


def scored(jobs: Sequence[Job], runner: Runner) -> dict[str, Any]:
    """The entries for a store's `about`, once the jobs are played."""
    columns = {}
    for job in jobs:
        outcome = runner.outcome(job)
        failure = f"{job.algorithm} has no score: {str(outcome.error).splitlines()[0]}"
        found = outcome.algorithm_report or {"cells": {}, "notes": [failure]}
        column = {"algorithm": job.algorithm, "cells": found["cells"], "notes": found["notes"]}
        model = "" if job.alpha is None else "general "
        column |= {"general": True} if model else {}
        columns[f"{model}{job.k} {job.seed} {job.algorithm}"] = column
    return {"scores": columns, "scored": list(columns)}


def scoreboard(about: Mapping[str, Any], general: bool = False) -> Scoreboard:
    columns = [about["scores"][name] for name in about.get("scored", ())]
    columns = [column for column in columns if column.get("general", False) == general]
    names = dict.fromkeys(name for column in columns for name in column["cells"])
    names = dict.fromkeys(sorted(names, key=lambda name: _LAST.get(name, 0)))
    rows = [[name, *(column["cells"].get(name, "") for column in columns)] for name in names]
    titles = distinct_names(column["algorithm"] for column in columns)
    notes = list(dict.fromkeys(note for column in columns for note in column["notes"]))
    return Scoreboard(Table(["adversary", *titles.values()], rows), notes)
