"""What the tables say."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from ...play.plugins.names import distinct_names
from ...play.ratios import ratio_of, ratio_text
from ..estimates import Estimate, estimate
from ..means import USEFUL_SEEDS
from ..sweeps.jobs import Job, Run
from .tables import Table

LEGEND = (
    "Cost over OPT, and in parentheses the number of seeds. A bare figure is exact for those "
    "seeds, which all agreed. ≈ marks mean cost over mean OPT, with its 99% bootstrap interval, "
    f"which is of little use below {USEFUL_SEEDS} seeds. "
    "≥ marks a lower bound, where OPT is not exact. * marks an adaptive adversary that saw the "
    "algorithm's random choices, which is outside Theorem 22. ‡ marks games that their seeds do "
    "not repeat."
)
Cell = tuple[str, str, int, int, str]


def cell_of(job: Job) -> Cell:
    return job.algorithm, job.adversary, job.servers, job.k, job.epsilon


@dataclass(frozen=True)
class Summary:
    """The runs of one cell. `ratio` is mean cost over mean OPT, where that is a fair figure."""

    ratio: Estimate | None
    text: str
    exact_opt: bool = True
    seeds: int = 0
    varies: bool = False
    repeatable: bool = True


def summarize(runs: Iterable[Run]) -> dict[Cell, Summary]:
    cells: dict[Cell, list[Run]] = defaultdict(list)
    for run in runs:
        cells[cell_of(run.job)].append(run)
    return {cell: _summary(group) for cell, group in cells.items()}


def _summary(runs: Sequence[Run]) -> Summary:
    outcomes = [run.outcome for run in runs]
    if all(out.status == "skipped" for out in outcomes):
        return Summary(None, "skipped")
    if failed := sum(out.status != "ok" for out in outcomes):
        return Summary(None, f"{failed} of {len(runs)} failed")
    if any(out.opt_upper is None for out in outcomes):
        return Summary(None, "OPT undecided")
    games = [(out.cost or 0, out.opt_upper or 0) for out in outcomes]
    exact = all(out.opt_lower == out.opt_upper for out in outcomes)
    ratio = ratio_of(sum(cost for cost, _ in games), sum(opt for _, opt in games))
    value = float(ratio)
    found = estimate(games) if all(opt for _, opt in games) else Estimate(value, value, value)
    text = ("" if exact else "≥ ") + ratio_text(ratio, down=not exact)
    if len(set(games)) > 1:
        spread = f" [{max(0, found.low):.2f}, {found.high:.2f}]" if found.low < found.high else ""
        text = ("≈ " if exact else "") + text + spread
    if any(out.saw_coins for out in outcomes):
        text += " *"
    repeatable = all(out.repeatable != 0 for out in outcomes)
    text += "" if repeatable else " ‡"
    shown = None if value == math.inf else found
    return Summary(
        shown, f"{text} ({len(runs)})", exact, len(runs), len(set(games)) > 1, repeatable
    )


def _names(cells: Collection[Cell]) -> tuple[dict[str, str], dict[str, str]]:
    return distinct_names(cell[0] for cell in cells), distinct_names(cell[1] for cell in cells)


def comparison(cells: dict[Cell, Summary]) -> Table:
    """Algorithms against adversaries."""
    algorithms, adversaries = _names(cells)
    rows = []
    for game in dict.fromkeys(cell[1:] for cell in cells):
        texts = (cells[a, *game].text if (a, *game) in cells else "" for a in algorithms)
        rows.append([adversaries[game[0]], *game[1:], *texts])
    return Table(["adversary", "ℓ", "k", "ε", *algorithms.values()], rows)


def _named(cells: Collection[Cell]) -> list[Cell]:
    algorithms, adversaries = _names(cells)
    return [(algorithms[cell[0]], adversaries[cell[1]], *cell[2:]) for cell in cells]


def numbers(cells: dict[Cell, Summary]) -> Table:
    """The comparison's finite figures, one on each row."""
    rows = []
    for cell, summary in zip(_named(cells), cells.values(), strict=True):
        if (ratio := summary.ratio) is not None:
            kind = "estimate" if summary.varies else "exact"
            if not summary.exact_opt:
                kind = "estimate of a lower bound" if summary.varies else "at least"
            kind += "" if summary.repeatable else ", not repeatable"
            spread = (max(0, ratio.low), ratio.high) if ratio.low < ratio.high else (None, None)
            rows.append([*cell, summary.seeds, kind, ratio.value, *spread])
    header = ["algorithm", "adversary", "servers", "k", "epsilon", "seeds", "kind", "ratio"]
    return Table([*header, "low", "high"], rows)


def versions(runs: Iterable[Run]) -> Table:
    """The software that played the games."""
    counts = Counter(
        entry for run in runs for entry in run.outcome.versions.items() or [("all", "not recorded")]
    )
    return Table(["software", "version", "games"], [[*entry, n] for entry, n in counts.items()])


def unrepeatable(runs: Iterable[Run]) -> str:
    """A warning, or nothing."""
    jobs = [run.job for run in runs if run.outcome.repeatable == 0]
    if not jobs:
        return ""
    return (
        f"The seed does not repeat {len(jobs):,} of the games, such as {jobs[0].algorithm} against "
        f"{jobs[0].adversary}. A player drew from the global random or numpy.random; it should "
        "draw from the rng that it is given."
    )


def failures(runs: Iterable[Run]) -> Table:
    failed = (run for run in runs if run.outcome.status not in ("ok", "skipped"))
    rows = [[run.outcome.status, run.job.command, run.outcome.error] for run in failed]
    return Table(["status", "command", "error"], rows)


def skipped(runs: Iterable[Run]) -> Table:
    cells = {cell_of(r.job): r.outcome.error for r in runs if r.outcome.status == "skipped"}
    header = ["algorithm", "adversary", "servers", "k", "epsilon", "reason"]
    rows = zip(_named(cells), cells.values(), strict=True)
    return Table(header, [[*cell, reason] for cell, reason in rows])
