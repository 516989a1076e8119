"""Carry out one job, and say how it ended."""

import time
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ...game.breach import RuleBroken
from ...game.general.rules import rules_for
from ...game.readonly import thaw
from ...play.games import play
from ...play.registry import load_adversary, load_algorithm
from ...play.results import Result
from ...support.errors import InputError, InternalError
from ..measure.sample import Sample
from ..search.scores.score import score
from .jobs import SCORE, Job, Outcome, Status

_LONGEST_ERROR = 4000


class Executor:
    """What plays jobs in this process. `objects` are the players that have no spec of their own."""

    def __init__(self, objects: Mapping[str, Any] = {}) -> None:
        self._objects = objects
        self._recording: tuple[Job, Result] | None = None

    def outcome(self, job: Job) -> Outcome:
        began = time.monotonic()
        status: Status
        try:
            done = self._scored(job) if job.adversary == SCORE else self._played(job)
            return replace(done, seconds=time.monotonic() - began)
        except InputError as refusal:
            status, error = "crashed" if refusal.__cause__ else "skipped", str(refusal)
        except InternalError as failure:  # like a lost worker, it says nothing about the game
            status, error = "died", str(failure)
        except RuleBroken as broken:
            status, error = "crashed" if broken.crashed else "broken", str(broken)
        return Outcome(status, time.monotonic() - began, error[:_LONGEST_ERROR])

    def _player(self, spec: str) -> Any:
        return self._objects.get(spec, spec)

    def _game(self, job: Job) -> Result:
        rules = rules_for(job.servers, job.k, job.epsilon, job.alpha, job.order, job.requests)
        players = (
            load_algorithm(self._player(job.algorithm)),
            load_adversary(self._player(job.adversary)),
        )
        return play(*players, rules, job.seed, job.time_limit)

    def _played(self, job: Job) -> Outcome:
        if job.freeze is None:
            game = scored = self._game(job)
        else:
            recorded = replace(job, seed=job.freeze)
            if self._recording is None or self._recording[0] != recorded:
                self._recording = recorded, self._game(recorded)
            scored, algorithm = self._recording[1], load_algorithm(self._player(job.algorithm))
            sample = Sample.frozen(scored, lambda e, s: play(algorithm, e, job.rules, s), job.seed)
            game = sample.play_next()
        totals = game.trace.totals or {}
        return Outcome(
            "ok",
            0,
            None,
            totals.get("merges"),
            game.cost,
            game.peak_load,
            scored.opt.lower,
            scored.opt.upper,
            game.saw_coins,
            thaw(game.algorithm_report),
            game.repeatable and scored.repeatable,
            drew_coins=game.drew_coins,
            adversary_drew=game._adversary_drew,
            served=totals.get("requests"),
            remote=totals.get("remote"),
            moved=totals.get("moved"),
        )

    def _scored(self, job: Job) -> Outcome:
        """What `score` found is kept as the report. A `time_limit` of 0 is its default."""
        options: dict[str, Any] = {"epsilon": job.epsilon, "seed": job.seed}
        options["time_limit"] = job.time_limit or None
        options |= {"alpha": job.alpha, "order": job.order, "requests": job.requests}
        found = score(self._player(job.algorithm), job.servers, job.k, **options)
        (column,) = found.scores
        cells = column.cells.values()
        broken = next((cell.adversary for cell in cells if cell.ratio_is == "broken"), None)
        report = {
            "adversary": broken or column.adversary,
            "cut_short": any(cell.cut_short for cell in cells),
            "cells": dict(found.table()[1:]),
            "notes": found.notes(),
        }
        return Outcome("ok", 0, algorithm_report=report, repeatable=True)
