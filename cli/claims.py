"""Print the curves and verdicts of a reproduction."""

from collections.abc import Sequence

from .. import Claim, Study
from ..experiments.claims.curve import Curve, by_panel
from ..experiments.claims.model import VARIABLES, Panel
from ..experiments.reports.verdicts import (
    TOO_SMALL,
    curve_lines,
    curve_table,
    curves_to_explain,
    headline,
    point_text,
    upper_text,
)
from ..experiments.sweeps.jobs import SCORE
from ..play.ratios import ratio_text
from ..play.results import MISDECLARED
from .render import table
from .terminal import say

_COLUMNS = 6


def show_curves(curves: Sequence[Curve], lines: Sequence[str]) -> None:
    found = curve_table(curves)
    table(found.header, [list(map(str, row)) for row in found.rows])
    if any(point.kind != "exact" for curve in curves for point in curve.points):
        say("≈ marks a mean over seeds, with its 99% interval, and ≥ a lower bound.")
    if curves[0].test.panel.adversary == SCORE:
        say("Each point is the worst game found, so a lower bound on the competitive ratio.")
    say("\n".join(["", *lines]))


def show_claims(study: Study) -> None:
    if (own := study.claims[0]).group == "own":
        return show_curves(own.curves, [line for c in own.curves for line in curve_lines(c)])
    every = [curve for claim in study.claims for curve in claim.curves]
    for panel, curves in by_panel(every).items():
        _show_panel(panel, curves)
    say(
        "\n≈ marks an estimate, and ≥ a lower bound. * marks an adversary that saw the\n"
        "algorithm's random choices. A bare ratio is exact, or the same under every seed tried.\n"
    )
    belied = (c.test for c in every if c.test.deterministic and any(p.saw_coins for p in c.points))
    for name in dict.fromkeys(test.name for test in belied):
        say(f"{name} {MISDECLARED}, so that it plays several seeds.\n", "yellow")
    for claim in study.claims:
        _show_reasons(claim, study._quick)
    if study._quick:
        say(TOO_SMALL, "yellow")
        return
    if rows := [[c.id, str(c.verdict), c.source] for c in study.claims if c.group != "finding"]:
        table(["claim", "verdict", "source"], rows)
    if rows := [[c.id, str(c.verdict), headline(c)] for c in study.claims if c.group == "finding"]:
        say("")
        table(["finding", "verdict", "ratio"], rows)


def _show_panel(panel: Panel, curves: Sequence[Curve]) -> None:
    last = len(panel.values) - 1
    values = sorted({panel.values[round(i * last / (_COLUMNS - 1))] for i in range(_COLUMNS)})
    cells = {c.test.name: {p.x: point_text(p) for p in c.points} for c in curves}
    for curve in (c for c in curves if c.upper and c.test.counted and c.test.relation == "at most"):
        cells[f"{curve.test.name}, at most"] = {p.x: upper_text(p) for p in curve.points}
    floors = {p.x: p.ratio_floor for curve in curves for p in curve.points}
    if proven := {x: ratio_text(floor, down=True) for x, floor in floors.items() if floor}:
        cells["proven floor"] = proven
    say(f"\nRatio against {panel.title}", "bold")
    rows = [[name, *(row.get(x, "") for x in values)] for name, row in cells.items()]
    table([VARIABLES[panel.axis], *map(str, values)], rows, right=1)


def _show_reasons(claim: Claim, quick: bool) -> None:
    if curves := curves_to_explain(claim, quick):
        say(claim.id, "bold")
        for curve in curves:
            test = curve.test
            say(f"  {curve.verdict}{test.remark} for {test.name} against {test.panel.title}:")
            say(f"    {curve.reason}")
            for command in curve.below_floor[:3]:
                say(f"    below the floor: {command}")
            for command in curve.above_ceiling[:3]:
                say(f"    above the ceiling: {command}")
        say("")
