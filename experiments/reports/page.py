"""Write a study's files: the HTML report, figures, tables, results.csv and claims.json."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from importlib.resources import files
from typing import Any

import jinja2

from ...play.plugins.names import distinct_names
from ...play.show.picture import Picture, image_source
from ...play.show.style import Styles, plain
from ...support.errors import InputError
from ...support.version import __version__
from ..claims.charts import RATIO, Chart, Series, charts_picture
from ..claims.claim import Claim
from ..claims.drawing import claim_charts, claim_picture
from ..measure.estimates import Estimate
from ..sweeps.jobs import Job, Outcome, Run
from . import summaries, verdicts
from .folder import Folder
from .primer import FRAMES, primer_picture
from .scoreboard import Scoreboard
from .summaries import GridCell, Summary
from .tables import Table

_MAX_SWEEP_FIGURES = 24


def write_report(
    folder: Folder,
    runs: Sequence[Run],
    claims: Sequence[Claim],
    compared: Sequence[Run],
    scores: Scoreboard,
    general_scores: Scoreboard,
    missing: int,
    quick: bool,
    notes: Sequence[str],
) -> None:
    """`compared` are the runs for the table of algorithms against adversaries."""
    played = [run for run in runs if run.outcome.status != "skipped"]
    header = list(Run(Job("", "", 1, 1, "0", 0), Outcome("ok", 0)).to_row())
    folder.write("results.csv", Table(header, [list(r.to_row().values()) for r in played]).csv())
    if claims:
        folder.write("claims.json", json.dumps([claim.to_json() for claim in claims], indent=1))

    about_paper = any(claim.group != "own" for claim in claims)
    styles = Styles(run.job.algorithm for run in runs)
    if claims:
        styles = Styles(curve.test.algorithm for claim in claims for curve in claim.curves)
    cells = summaries.summarize(compared)
    charts = [] if claims else list(_sweep_charts(cells))
    folder.table("cells", summaries.numbers(cells))
    published = [c for c in claims if c.group in ("paper", "related", "general")]
    folder.table("verdicts", verdicts.overview(published))
    folder.table("findings", verdicts.overview([c for c in claims if c.group == "finding"]))
    context: dict[str, Any] = {
        "sections": [_section(folder, claim, styles, quick) for claim in claims],
        "ids": [claim.id for claim in claims],
        "primer": _primer(folder) if about_paper else [],
        "about_paper": about_paper,
        "too_small": verdicts.TOO_SMALL if quick else "",
        "scores": folder.table("scores", scores.table),
        "score_notes": scores.notes,
        "general_scores": folder.table("general-scores", general_scores.table),
        "general_score_notes": general_scores.notes,
        "general": any(c.test.panel.alpha for claim in claims for c in claim.curves),
        "notes": notes,
        "legend": summaries.legend(cells),
        "comparison": folder.table("comparison", summaries.comparison(cells)),
        "costs": folder.table("costs", summaries.costs(cells)),
        "failures": folder.table("failures", summaries.failures(runs)),
        "skipped": folder.table("skipped", summaries.skipped(runs)),
        "versions": folder.table("versions", summaries.versions(played)),
        "unrepeatable": summaries.unrepeatable(played),
        "figures": [
            (chart.title, folder.figure(f"curve-{number}", charts_picture([chart], styles)))
            for number, chart in enumerate(charts[:_MAX_SWEEP_FIGURES], 1)
        ],
        "undrawn": max(0, len(charts) - _MAX_SWEEP_FIGURES),
        "unproven": sum(bool(r.outcome.algorithm_report.get("unproven_steps")) for r in played),
    }
    source = files(__package__).joinpath("report.html.jinja").read_text(encoding="utf-8")
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    html = environment.from_string(source).render(
        games=len(played), missing=missing, version=__version__, **context
    )
    folder.write("report.html", html)


def study_picture(runs: Sequence[Run], claims: Sequence[Claim]) -> Picture:
    curves = [curve for claim in claims for curve in claim.curves]
    charts = claim_charts(curves) if claims else list(_sweep_charts(summaries.summarize(runs)))
    if not charts:
        raise InputError("this sweep has no curve to draw; give it several values of ℓ, k, ε or α")
    algorithms = [c.test.algorithm for c in curves] or [run.job.algorithm for run in runs]
    return charts_picture(charts[:_MAX_SWEEP_FIGURES], Styles(algorithms))


def _source(picture: Picture) -> str:
    return image_source(picture._render("png"))


def _primer(folder: Folder) -> list[tuple[str, str]]:
    folder.figure("game", primer_picture())
    return [(frame[0], _source(primer_picture([i]))) for i, frame in enumerate(FRAMES)]


def _section(folder: Folder, claim: Claim, styles: Styles, quick: bool) -> dict[str, Any]:
    whole = folder.figure(claim.id, claim_picture(claim.curves, styles))
    charts = claim_charts(claim.curves)
    # An image for each chart, so that a narrow page can stack them.
    images = [
        (chart.title, _source(charts_picture([chart], styles)) if len(charts) > 1 else whole)
        for chart in charts
    ]
    return {
        "claim": claim,
        "lines": [line for curve in claim.curves for line in verdicts.curve_lines(curve)],
        "headline": verdicts.headline(claim),
        "curves_to_explain": verdicts.curves_to_explain(claim, quick),
        "charts": images,
        "fits": folder.table(f"{claim.id}-fits", verdicts.fits(claim)),
        "points": folder.table(f"{claim.id}-points", verdicts.points(claim)),
    }


def _sweep_charts(cells: dict[GridCell, Summary]) -> Iterator[Chart]:
    """The ratio along each axis that the grid varies."""
    names = distinct_names(cell[1] for cell in cells)
    for axis, symbol in ("servers", "ℓ"), ("k", "k"), ("epsilon", "ε"), ("alpha", "α"):
        groups: dict[tuple[str, str], list[tuple[str, float, Summary]]] = defaultdict(list)
        for cell, summary in cells.items():
            fixed = (f"{key} = {value}" for key, value in cell.sizes().items() if key != symbol)
            x = getattr(cell, axis)
            if axis == "epsilon":  # the axis has no place for ε = 0
                x = float(Fraction(x) and 1 / Fraction(x))
            if x:
                groups[cell.adversary, ", ".join(fixed)].append((cell.algorithm, x, summary))
        for (adversary, sizes), entries in groups.items():
            series: dict[str, list[tuple[float, Estimate]]] = defaultdict(list)
            for algorithm, x, summary in sorted(entries, key=lambda entry: entry[1]):
                if summary.ratio:
                    series[algorithm].append((x, summary.ratio))
            if any(len(points) > 1 for points in series.values()):
                title = f"{plain(names[adversary], 28)}, {sizes}"
                if any(summary.measured.bound for *_, summary in entries):
                    title += " (some are lower bounds)"
                yield Chart(title, axis, RATIO, [Series(*entry) for entry in series.items()])
