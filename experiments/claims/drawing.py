"""Draw the growth curves of a claim."""

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

from ...play.show.picture import Picture
from ...play.show.style import Styles, plain
from .charts import RATIO, Chart, Series, charts_picture
from .curve import TOLERANCE, Curve, by_panel
from .model import CONSTANT, Panel

_FLATTENING = 8  # a curve this many times as high as another
_LABELS = {
    "ratio": RATIO,
    "cost/e": "vertices moved, in multiples of k/8",
    "cost": "vertices moved",
}


def claim_picture(curves: Sequence[Curve], styles: Styles) -> Picture:
    return charts_picture(claim_charts(curves), styles)


def claim_charts(curves: Sequence[Curve]) -> list[Chart]:
    return [chart for entry in by_panel(curves).items() for chart in _charts(*entry)]


def _charts(panel: Panel, curves: Sequence[Curve]) -> list[Chart]:
    series = [_series(curve) for curve in curves]
    floors: dict[float, float] = {}
    for point in (point for curve in curves for point in curve.points if point.floor):
        floors[point.x] = min(point.floor or 0, floors.get(point.x, math.inf))  # true of all curves
    # A power is a line on a logarithmic axis, and a logarithm on a plain one. But one curve must
    # not flatten the rest.
    tops = [max(p.measured.value for p in curve.points) for curve in curves if curve.points]
    steep = any(map(_is_power, curves)) or max(tops, default=0) > _FLATTENING * min(tops, default=0)
    laws = {curve.test.law or "" for curve in curves if _fit(curve)}
    chart = Chart(
        plain(panel.title, 90),
        panel.axis,
        _LABELS[panel.measure],
        series,
        sorted(floors.items()),
        steep,
        laws.pop() if len(laws) == 1 and CONSTANT not in laws else "",
    )
    if steep or not any(line.ceiling for line in series):
        return [chart]
    bare = [replace(line, ceiling=()) for line in series]
    title = f"{chart.title}, with the ceiling"
    return [replace(chart, series=bare), replace(chart, title=title, logarithmic=True)]


def _is_power(curve: Curve) -> bool:
    if not (growth := curve.growth):
        return False
    return (growth.law_exponent or 0 if curve.test.law else growth.exponent.value) >= TOLERANCE


def _series(curve: Curve) -> Series:
    test, points = curve.test, [(p.x, p.measured) for p in curve.points]
    drawn = test.counted and test.panel.measure == "ratio"
    ceiling = [(p.x, p.ceiling) for p in curve.points if p.ceiling and drawn]
    label = test.name if test.only_shown_against else ""
    bounds = [
        (p.x, p.upper.value if p.upper and not p.cut_off else None)
        for p in curve.points
        if curve.has_bounds and (p.kind == "at least" or p.cut_off)
    ]
    return Series(test.algorithm, points, _fit(curve), test.judged_from, ceiling, label, bounds)


def _fit(curve: Curve) -> list[tuple[float, float]]:
    """A curve that is only shown need not follow the law at all, and gets none."""
    test, growth, points = curve.test, curve.growth, curve.judged
    growth = curve.upper if curve.upper and test.relation == "at most" else growth
    if not growth or not test.counted or not test.law:
        return []
    if growth.law_exponent is None:
        return [(point.x, fmean(p.measured.value for p in points)) for point in points]
    law = dict(zip(test.panel.values, test.law_values, strict=True))
    return [(p.x, growth.intercept + growth.slope.value * law[p.x]) for p in points]
