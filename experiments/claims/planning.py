"""Settle what a curve leaves open: the worst adversary at each point, and the number of seeds."""

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean, stdev

from ...support.errors import InputError
from ..measure.sample import USEFUL_SEEDS
from ..sweeps.jobs import SCORE, Job
from ..sweeps.runner import Runner
from .model import Statement, Test

# Enough seeds for a standard error of this share of each mean, within a limit on the work.
_PRECISION = 0.02
_LEAST_SEEDS, _MOST_SEEDS, _MOST_VERTICES = 30, 400, 2**21  # a request counts as a vertex


def games_of(statements: Sequence[Statement]) -> list[Job]:
    """Those that are settled."""
    games = (jobs for claim in statements for test in claim.tests for _, jobs in test.games())
    return list(dict.fromkeys(job for jobs in games for job in jobs if job.adversary != SCORE))


def searches_of(test: Test, seconds: float = 0) -> list[Job]:
    """The runs of `score` that it needs, with so many seconds for each cell, or the default."""
    jobs = (test.job(index) for index in range(len(test.panel.values)))
    return [replace(job, time_limit=seconds) for job in jobs if job.adversary == SCORE]


def with_adversaries(test: Test, runner: Runner, seconds: float = 0) -> tuple[Test, list[str]]:
    """The curve with what its searches have found, and notes on them."""
    found, notes = [], []
    for job in searches_of(test, seconds):
        outcome, where = runner.outcome(job), f"{test.name} at {_sizes(job)}"
        found.append(outcome.algorithm_report.get("adversary") or "")
        if outcome.status not in ("ok", "skipped"):
            raise InputError(f"the search for the worst game of {where} failed: {outcome.error}")
        if not found[-1]:
            notes.append(f"Left out {where}: {outcome.error or 'no game ended in time'}.")
        elif outcome.algorithm_report["cut_short"]:
            notes.append(f"The time limit cut the search short for {where}; see --time-limit.")
    if not found:
        return test, []
    seeds = tuple(count if spec else 0 for count, spec in zip(test.seeds, found, strict=True))
    return replace(test, adversaries=tuple(found), seeds=seeds), notes


def with_seeds(
    tests: Sequence[Test], runner: Runner, seeds: int | None
) -> tuple[list[Test], list[str]]:
    """One game at each point shows who draws. Ten more show how many seeds a mean needs.

    That depends on the spread of the games, and never on the verdict.
    """
    notes: list[str] = []
    runner.play([job for test in tests for _, jobs in test.games() for job in jobs])
    tests = [_piloted(test, runner, notes) for test in tests]
    if seeds is None:
        runner.play([job for test in tests for _, jobs in test.games() for job in jobs])
    counts = [seeds or _seeds_needed(test, runner) for test in tests]
    return [
        replace(test, seeds=tuple(count if n > 1 else n for n in test.seeds))
        for test, count in zip(tests, counts, strict=True)
    ], notes


def _piloted(test: Test, runner: Runner, notes: list[str]) -> Test:
    counts, frozen, drew_coins = [], [], False
    searched = test.panel.adversary == SCORE
    for index, planned in enumerate(test.seeds):
        if not planned:
            counts.append(0)
            frozen.append(False)
            continue
        out = runner.outcome(job := test.job(index))
        if out.status == "skipped":
            notes.append(f"Left out {test.name} at {_sizes(job)}: {out.error}.")
        drew = out.drew_coins or out.repeatable == 0 or (out.adversary_drew and not searched)
        counts.append(0 if out.status == "skipped" else USEFUL_SEEDS if drew else 1)
        frozen.append(bool(out.saw_coins or (out.drew_coins and searched)))
        drew_coins |= bool(out.drew_coins)
    deterministic = test.deterministic and not drew_coins
    return replace(test, seeds=tuple(counts), frozen=tuple(frozen), deterministic=deterministic)


def _seeds_needed(test: Test, runner: Runner) -> int:
    spread, vertices = 0.0, 1
    for _, jobs in (point for point in test.games() if len(point[1]) > 1):
        outcomes = [out for out in map(runner.outcome, jobs) if out.opt_upper is not None]
        costs, opts = [out.cost or 0 for out in outcomes], [out.opt_upper or 0 for out in outcomes]
        vertices += jobs[0].rules.vertices + max((out.served or 0 for out in outcomes), default=0)
        if len(costs) > 1 and any(costs) and any(opts):
            ratio = sum(costs) / sum(opts)
            errors = (cost - ratio * opt for cost, opt in zip(costs, opts, strict=True))
            spread = max(spread, stdev(errors) / fmean(costs))
    wanted = min(_MOST_SEEDS, max(_LEAST_SEEDS, math.ceil((spread / _PRECISION) ** 2)))
    return max(USEFUL_SEEDS, min(wanted, _MOST_VERTICES // vertices))


def _sizes(job: Job) -> str:
    alpha = "" if job.alpha is None else f", α = {job.alpha}"
    return f"ℓ = {job.servers}, k = {job.k}, ε = {job.epsilon}{alpha}"
