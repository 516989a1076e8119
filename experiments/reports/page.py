"""Write a study's files: the HTML report, figures, tables, results.csv and claims.json."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from importlib.resources import files
from pathlib import Path
from typing import Any

import jinja2

from ...game.version import __version__
from ..claims.claim import Claim
from ..claims.drawing import claim_picture
from ..estimates import Estimate
from ..figures.series import sweep_picture
from ..figures.style import Styles, plain
from ..sweeps.jobs import Job, Outcome, Run
from . import summaries
from .folder import Folder
from .summaries import Cell, Summary
from .tables import Table

_MAX_SWEEP_FIGURES = 24


def write_report(
    path: Path, runs: Sequence[Run], claims: Sequence[Claim], compared: Sequence[Run], missing: int
) -> None:
    """`compared` are the runs for the table of algorithms against adversaries."""
    folder = Folder(path)
    played = [run for run in runs if run.outcome.status != "skipped"]
    header = list(Run(Job("", "", 1, 1, "0", 0), Outcome("ok", 0)).to_row())
    folder.write("results.csv", Table(header, [list(r.to_row().values()) for r in played]).csv())
    if claims:
        folder.write("claims.json", json.dumps([claim.to_json() for claim in claims], indent=1))

    styles = Styles(run.job.algorithm for run in runs)
    cells = summaries.summarize(compared)
    sections = [
        {
            "claim": claim,
            "figure": folder.figure(claim.id, claim_picture(claim.curves, styles)),
            "fits": folder.table(f"{claim.id}-fits", summaries.fits(claim)),
            "points": folder.table(f"{claim.id}-points", summaries.points(claim)),
        }
        for claim in claims
    ]
    curves = [] if claims else list(_sweep_curves(cells))
    folder.table("cells", summaries.numbers(cells))
    context: dict[str, Any] = {
        "legend": summaries.LEGEND,
        "verdicts": folder.table("verdicts", summaries.verdicts(claims)),
        "comparison": folder.table("comparison", summaries.comparison(cells)),
        "failures": folder.table("failures", summaries.failures(runs)),
        "skipped": folder.table("skipped", summaries.skipped(runs)),
        "figures": [
            (title, folder.figure(f"curve-{number}", sweep_picture(title, axis, series, styles)))
            for number, (title, axis, series) in enumerate(curves[:_MAX_SWEEP_FIGURES], 1)
        ],
        "undrawn": max(0, len(curves) - _MAX_SWEEP_FIGURES),
        "unproven": sum(bool(run.to_row()["unproven_steps"]) for run in played),
    }
    source = files(__package__).joinpath("report.html.jinja").read_text(encoding="utf-8")
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    html = environment.from_string(source).render(
        sections=sections, games=len(played), missing=missing, version=__version__, **context
    )
    folder.write("report.html", html)
    folder.tidy()


def _sweep_curves(
    cells: dict[Cell, Summary],
) -> Iterator[tuple[str, str, dict[str, list[tuple[int, Estimate]]]]]:
    """The ratio along each axis that the grid varies."""
    for axis in "servers", "k":
        groups: dict[tuple[str, int, str], list[tuple[str, int, Summary]]] = defaultdict(list)
        for (algorithm, adversary, servers, k, epsilon), summary in cells.items():
            x, fixed = (servers, k) if axis == "servers" else (k, servers)
            groups[adversary, fixed, epsilon].append((algorithm, x, summary))
        for (adversary, fixed, epsilon), entries in groups.items():
            series: dict[str, list[tuple[int, Estimate]]] = defaultdict(list)
            for algorithm, x, summary in sorted(entries, key=lambda entry: entry[1]):
                if summary.ratio:
                    series[algorithm].append((x, summary.ratio))
            if any(len(points) > 1 for points in series.values()):
                title = f"{plain(adversary)}, {'k' if axis == 'servers' else 'ℓ'} = {fixed}"
                bounds = "" if all(s.exact_opt for *_, s in entries) else " (some are lower bounds)"
                yield f"{title}, ε = {epsilon}{bounds}", axis, series
