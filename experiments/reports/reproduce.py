"""`reproduce`: play the games behind the paper's claims."""

import difflib
from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

from ...algorithms import BUILT_IN
from ...game.general.players import GeneralAlgorithm
from ...game.players import AnyAlgorithm
from ...play.plugins.names import check_distinct
from ...play.plugins.player import as_list
from ...play.registry import load_algorithm
from ...support.atomic import FilePath
from ...support.errors import InputError
from ...support.progress import Progress
from ...support.values import checked_seed
from ..claims.catalog import statements
from ..claims.grids import Size
from ..claims.model import Statement
from ..claims.planning import games_of, searches_of, with_adversaries
from ..sweeps.jobs import Job
from ..sweeps.objects import importable_spec
from ..sweeps.runner import Runner, Workers
from .scoreboard import SECONDS, general_score_jobs, score_jobs, scored
from .study import Study, run_study

_GENERAL = ("stay", "crep", "affinity", "phases")


def reproduce(
    out: FilePath = "results",
    *,
    size: Size = "default",
    algorithms: Sequence[str | type[AnyAlgorithm]] = (),
    claims: Sequence[str] = (),
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Study:
    """Test the paper's claims, or those named, with your `algorithms` on their model's curves."""
    if size not in ("quick", "default", "full"):
        raise InputError(f"size must be quick, default or full; got {size!r}")
    if abs(seed := checked_seed(seed)) > 10**12:
        raise InputError(f"the base seed must be at most 10^12 in size; got {seed}")
    guests = list(
        dict.fromkeys(importable_spec(player, "algorithm") for player in as_list(algorithms))
    )
    learning: dict[str, bool] = {}
    general: dict[str, bool] = {}
    for spec in guests:
        made = load_algorithm(spec).make()
        of_its_model = general if isinstance(made, GeneralAlgorithm) else learning
        of_its_model[spec] = bool(made.deterministic)
    check_distinct([*BUILT_IN, *_GENERAL, *guests])
    wanted = [claims] if isinstance(claims, str) else claims
    chosen = _chosen(statements(size, learning, seed, general_guests=general), wanted)

    everyone = [name for name in BUILT_IN if name != "optimal-algorithm"] + list(learning)
    # The size is small, because nearest-initial solves an integer program at most edges.
    scores = score_jobs([] if claims else everyone, 8 if size == "quick" else 32, seed)
    k, requests = (4, 500) if size == "quick" else (8, 10_000)
    scores += general_score_jobs([] if claims else [*_GENERAL, *general], k, requests, seed)

    def about(statements: Sequence[Statement]) -> dict[str, Any]:
        return {
            "seed": seed,
            "size": size,
            "guests": guests,
            "claims": list(map(asdict, statements)),
        }

    def planner(runner: Runner) -> tuple[list[Job], dict[str, Any]]:
        searches = [job for s in chosen for test in s.tests for job in searches_of(test, SECONDS)]
        runner.plan(games_of(chosen), about(chosen))  # so that an interrupted run can be reported
        runner.play([*scores, *searches, *games_of(chosen)])
        settled = [
            replace(s, tests=tuple(with_adversaries(t, runner, SECONDS)[0] for t in s.tests))
            for s in chosen
        ]
        return games_of(settled), about(settled) | scored(scores, runner)

    return run_study(out, planner, Workers(jobs, scheduler, progress))


def _chosen(known: list[Statement], wanted: Sequence[str]) -> list[Statement]:
    ids = [statement.id for statement in known]
    for id in wanted:
        if id not in ids:
            close = difflib.get_close_matches(id, ids, 1) or ids
            raise InputError(f"there is no claim {id!r}; try {', '.join(close)}")
    return [statement for statement in known if not wanted or statement.id in wanted]
