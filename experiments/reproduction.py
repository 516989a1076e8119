"""`reproduce`: play the games behind the paper's claims."""

import difflib
import shlex
from collections.abc import Sequence
from dataclasses import asdict

from .. import algorithms as built_in
from ..game.atomic import FilePath
from ..game.errors import InputError
from ..game.referee import Progress
from ..play.duel import checked_seed
from ..play.plugins.lookup import make_algorithm
from .claims.catalog import Size, statements
from .claims.model import Panel, Statement
from .study import Study, run_study
from .sweeps.grid import DEFAULT_TIMEOUT

_COMPARED = ("doubling", "frozen-doubling", "yao-servers", "yao-matching", "planted")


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
    from .claims.evidence import jobs_for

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
    return run_study(out, plan + compared, about, DEFAULT_TIMEOUT, jobs, scheduler, progress)


def _chosen(known: list[Statement], wanted: Sequence[str]) -> list[Statement]:
    ids = [statement.id for statement in known]
    for id in wanted:
        if id not in ids:
            close = difflib.get_close_matches(id, ids, 1) or ids
            raise InputError(f"there is no claim {id!r}; try {', '.join(close)}")
    return [statement for statement in known if not wanted or statement.id in wanted]
