"""What the tables say."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from statistics import fmean
from typing import NamedTuple

from ...play.plugins.names import distinct_names
from ...play.ratios import Measured, ratio_of
from ..measure.estimates import Estimate
from ..measure.sample import USEFUL_SEEDS, mean_ratio
from ..sweeps.jobs import Job, Run
from .tables import Table

_ALWAYS = (
    "Cost over OPT, and in parentheses the number of seeds. A bare figure is exact for those "
    "seeds, which all agreed."
)
_MARKS: dict[str, Callable[["Summary"], bool]] = {
    "≈ marks mean cost over mean OPT, with its 99% bootstrap interval, which is of little use "
    f"below {USEFUL_SEEDS} seeds.": lambda summary: summary.measured.estimate,
    "≥ marks a lower bound, where OPT is not exact.": lambda summary: summary.measured.bound,
    "* marks an adaptive adversary that saw the algorithm's random choices, which is outside "
    "Theorem 22.": lambda summary: summary.saw_coins,
    "‡ marks games that their seeds do not repeat.": lambda summary: not summary.repeatable,
}
_HEADINGS = {"servers": "ℓ", "k": "k", "epsilon": "ε", "alpha": "α"}


class GridCell(NamedTuple):
    """The runs that differ only in their seeds."""

    algorithm: str
    adversary: str
    servers: int
    k: int
    epsilon: str
    alpha: int | None
    order: str | None
    requests: int | None

    def sizes(self) -> dict[str, object]:
        """Those that it has, by their symbols."""
        given = ((key, getattr(self, key)) for key in self._fields[2:])
        return {_HEADINGS.get(key, key): value for key, value in given if value is not None}


def cell_of(job: Job) -> GridCell:
    return GridCell(*(getattr(job, key) for key in GridCell._fields))


def _columns(cells: Collection[GridCell]) -> list[str]:
    """The names of the sizes, without those that no cell has."""
    general = GridCell._fields[5:]
    used = (key for key in general if any(getattr(cell, key) is not None for cell in cells))
    return [*GridCell._fields[2:5], *used]


def _values(cell: GridCell, columns: Sequence[str]) -> list[object]:
    return ["" if (value := getattr(cell, key)) is None else value for key in columns]


@dataclass(frozen=True)
class Summary:
    """The runs of one cell. If they give no fair figure, `problem` says why."""

    measured: Measured = field(default_factory=lambda: Measured(None))
    problem: str = ""
    seeds: int = 0
    saw_coins: bool = False
    repeatable: bool = True
    cost: float | None = None
    """The mean over the seeds."""

    @property
    def ratio(self) -> Estimate | None:
        """For a chart, if it is finite."""
        if self.measured.ratio is None or (value := float(self.measured.ratio)) == math.inf:
            return None
        return Estimate(value, *(self.measured.interval or (value, value)))

    @property
    def text(self) -> str:
        marks = (" *" if self.saw_coins else "") + ("" if self.repeatable else " ‡")
        return self.problem or f"{self.measured.marked()}{marks} ({self.seeds})"


def legend(cells: dict[GridCell, Summary]) -> str:
    """It explains only the marks that the cells use."""
    used = (text for text, applies in _MARKS.items() if any(map(applies, cells.values())))
    return " ".join([_ALWAYS, *used])


def summarize(runs: Iterable[Run]) -> dict[GridCell, Summary]:
    cells: dict[GridCell, list[Run]] = defaultdict(list)
    for run in runs:
        cells[cell_of(run.job)].append(run)
    return {cell: _summary(group) for cell, group in cells.items()}


def _summary(runs: Sequence[Run]) -> Summary:
    outcomes = [run.outcome for run in runs]
    if all(out.status == "skipped" for out in outcomes):
        return Summary(problem="skipped")
    if failed := sum(out.status != "ok" for out in outcomes):
        return Summary(problem=f"{failed} of {len(runs)} failed")
    if any(out.opt_upper is None for out in outcomes):
        return Summary(problem="OPT undecided")
    games = [(out.cost or 0, out.opt_upper or 0) for out in outcomes]
    exact = all(out.opt_lower == out.opt_upper for out in outcomes)
    if len(set(games)) > 1:
        measured = mean_ratio(games, exact)
    else:
        measured = Measured(ratio_of(*games[0]), bound=not exact)
    saw_coins = any(out.saw_coins for out in outcomes)
    repeatable, mean = all(o.repeatable != 0 for o in outcomes), fmean(cost for cost, _ in games)
    return Summary(measured, "", len(runs), saw_coins, repeatable, mean)


def _names(cells: Collection[GridCell]) -> tuple[dict[str, str], dict[str, str]]:
    return distinct_names(cell[0] for cell in cells), distinct_names(cell[1] for cell in cells)


def costs(cells: dict[GridCell, Summary]) -> Table:
    """The mean costs in the general model, where OPT is seldom exact enough to compare ratios."""
    general = {cell: summary for cell, summary in cells.items() if cell.alpha is not None}
    return comparison(general, lambda s: s.problem or f"{s.cost:,.1f}".removesuffix(".0"))


def comparison(
    cells: dict[GridCell, Summary], text: Callable[[Summary], str] = lambda summary: summary.text
) -> Table:
    """Algorithms against adversaries."""
    algorithms, adversaries = _names(cells)
    rows, columns = [], _columns(cells)
    for game in dict.fromkeys(cell._replace(algorithm="") for cell in cells):
        found = (cells.get(game._replace(algorithm=algorithm)) for algorithm in algorithms)
        texts = (text(summary) if summary else "" for summary in found)
        rows.append([adversaries[game.adversary], *_values(game, columns), *texts])
    headings = (_HEADINGS.get(key, key) for key in columns)
    return Table(["adversary", *headings, *algorithms.values()], rows)


def _named(cells: Collection[GridCell]) -> list[list[object]]:
    (algorithms, adversaries), columns = _names(cells), _columns(cells)
    return [
        [algorithms[c.algorithm], adversaries[c.adversary], *_values(c, columns)] for c in cells
    ]


def numbers(cells: dict[GridCell, Summary]) -> Table:
    """The comparison's finite figures, one on each row."""
    rows = []
    for cell, summary in zip(_named(cells), cells.values(), strict=True):
        if (ratio := summary.ratio) is not None:
            measured = summary.measured
            kind: str = measured.kind
            if measured.estimate and measured.bound:
                kind = "estimate of a lower bound"
            kind += "" if summary.repeatable else ", not repeatable"
            spread = (ratio.low, ratio.high) if ratio.low < ratio.high else (None, None)
            rows.append([*cell, summary.seeds, kind, ratio.value, *spread])
    header = ["algorithm", "adversary", *_columns(cells), "seeds", "kind", "ratio"]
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
        f"{jobs[0].adversary}. A player drew from the global random or numpy.random, or its "
        "class kept something from game to game. It should draw from the rng that it is given, "
        "and keep its state on self."
    )


def failures(runs: Iterable[Run]) -> Table:
    failed = (run for run in runs if run.outcome.status not in ("ok", "skipped"))
    rows = [[run.outcome.status, run.job.command, run.outcome.error] for run in failed]
    return Table(["status", "command", "error"], rows)


def skipped(runs: Iterable[Run]) -> Table:
    cells = {cell_of(r.job): r.outcome.error for r in runs if r.outcome.status == "skipped"}
    header = ["algorithm", "adversary", *_columns(cells), "reason"]
    rows = zip(_named(cells), cells.values(), strict=True)
    return Table(header, [[*cell, reason] for cell, reason in rows])
