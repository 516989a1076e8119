"""Draw the growth curves of a claim."""

from collections.abc import Sequence
from math import log
from statistics import fmean

from ...play.show.picture import Picture
from ...play.show.style import Styles
from .charts import RATIO, Chart, Series, charts_picture
from .curve import Curve, by_panel
from .model import Panel

_LABELS = {
    "ratio": RATIO,
    "cost/e": "vertices moved, in multiples of k/8",
    "cost": "vertices moved",
}


def claim_picture(curves: Sequence[Curve], styles: Styles) -> Picture:
    return charts_picture([_chart(*entry) for entry in by_panel(curves).items()], styles)


def _chart(panel: Panel, curves: Sequence[Curve]) -> Chart:
    series = [
        Series(c.test.algorithm, [(p.x, p.measured) for p in c.points], _fit(c), c.test.judged_from)
        for c in curves
    ]
    floor = sorted({(p.x, p.floor) for curve in curves for p in curve.points if p.floor})
    # Each law is drawn on the axes that make it straight, unless one curve would flatten the rest.
    tops = [max(p.measured.value for p in curve.points) for curve in curves if curve.points]
    steep = any(curve.test.law == "linear" for curve in curves)
    steep = steep or max(tops, default=0) > 8 * min(tops, default=0)
    return Chart(panel.title, panel.axis, _LABELS[panel.measure], series, floor, steep)


def _fit(curve: Curve) -> list[tuple[float, float]]:
    """A curve that is only shown need not follow the law at all, and gets none."""
    test, growth, points = curve.test, curve.growth, curve.judged
    if not growth or not test.counted:
        return []
    if test.law == "constant":
        return [(point.x, fmean(p.measured.value for p in points)) for point in points]
    basis = float if test.law == "linear" else log
    return [
        (p.x, growth.intercept + growth.slope.value * basis(test.abscissa(p.x))) for p in points
    ]
