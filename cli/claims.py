"""Print the curves and verdicts of a reproduction."""

from collections.abc import Sequence

from .. import Claim, Study
from ..experiments.claims.curve import Curve, Point, by_panel
from ..experiments.claims.model import VARIABLES, Panel
from ..experiments.reports.verdicts import TOO_SMALL, curves_to_explain, headline
from ..play.ratios import ratio_text
from ..play.results import MISDECLARED
from .render import table
from .terminal import say

_COLUMNS = 6


def show_claims(study: Study) -> None:
    every = [curve for claim in study.claims for curve in claim.curves]
    for panel, curves in by_panel(every).items():
        _show_panel(panel, curves)
    say(
        "\n≈ marks an estimate. * marks an adversary that saw the algorithm's random choices.\n"
        "A bare ratio is exact, or the same under every seed tried.\n"
    )
    belied = (c.test for c in every if c.test.deterministic and any(p.saw_coins for p in c.points))
    for name in dict.fromkeys(test.name for test in belied):
        say(f"{name} {MISDECLARED}, so that it plays several seeds.\n", "yellow")
    for claim in study.claims:
        _show_reasons(claim, study._quick)
    if study._quick:
        say(TOO_SMALL, "yellow")
        return
    if rows := [[c.id, c.verdict, c.source] for c in study.claims if c.group != "finding"]:
        table(["claim", "verdict", "source"], rows)
    if rows := [[c.id, c.verdict, headline(c)] for c in study.claims if c.group == "finding"]:
        say("")
        table(["finding", "verdict", "ratio"], rows)


def _show_panel(panel: Panel, curves: Sequence[Curve]) -> None:
    last = len(panel.values) - 1
    values = sorted({panel.values[round(i * last / (_COLUMNS - 1))] for i in range(_COLUMNS)})
    cells = {c.test.name: {p.x: _text(p) for p in c.points} for c in curves}
    floors = {p.x: p.ratio_floor for curve in curves for p in curve.points}
    if proven := {x: ratio_text(floor, down=True) for x, floor in floors.items() if floor}:
        cells["proven floor"] = proven
    say(f"\nRatio against {panel.title}", "bold")
    rows = [[name, *(row.get(x, "") for x in values)] for name, row in cells.items()]
    table([VARIABLES[panel.axis], *map(str, values)], rows, right=1)


def _text(point: Point) -> str:
    sign = "" if point.kind in ("exact", "all seeds agree") else "≈ "
    return f"{sign}{point.ratio.value:.2f}" + (" *" if point.saw_coins else "")


def _show_reasons(claim: Claim, quick: bool) -> None:
    if curves := curves_to_explain(claim, quick):
        say(claim.id, "bold")
        for curve in curves:
            test = curve.test
            say(f"  {curve.verdict}{test.remark} for {test.name} against {test.panel.title}:")
            say(f"    {curve.reason}")
            for command in curve.below_floor[:3]:
                say(f"    below the floor: {command}")
        say("")
