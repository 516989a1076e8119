"""Draw the growth curves of a claim."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator

from ..figures.picture import Picture
from ..figures.series import add_legend, draw_series, panel_grid
from ..figures.style import Styles
from .curve import Curve
from .model import Panel

_FLOOR: dict[str, Any] = {"color": "#555555", "linestyle": ":", "linewidth": 1.6}
_LABELS = {"ratio": "cost / OPT", "cost/e": "cost / (k/8)", "cost": "cost"}
_FIT: dict[str, Any] = {"linestyle": "--", "linewidth": 1}


def claim_picture(shown: Sequence[Curve], styles: Styles) -> Picture:
    """A row for each panel: what is fitted, and beside it the ratio where that is another thing."""
    panels: dict[Panel, list[Curve]] = {}
    for curve in shown:
        panels.setdefault(curve.test.panel, []).append(curve)
    views = [(p, m) for p in panels if p.measure != "ratio" for m in (p.measure, "ratio")]
    views += [(p, "ratio") for p in panels if p.measure == "ratio"]
    figure, cells = panel_grid((len(views) + 1) // 2, min(2, len(views)))
    for unused in cells[len(views) :]:
        unused.set_axis_off()

    more: dict[str, Artist] = {"fitted law": Line2D([], [], color="#555555", **_FIT)}
    for axes, (panel, measure) in zip(cells, views, strict=False):
        curves, fitted = panels[panel], measure == panel.measure
        series = {
            c.test.algorithm: [(p.x, p.measured if fitted else p.ratio) for p in c.points]
            for c in curves
        }
        label = _LABELS[measure]
        draw_series(axes, series, styles, panel.axis, label, line=not fitted)
        axes.set_title(panel.title, fontsize=10)
        for curve in curves if fitted else ():
            _draw_fit(axes, curve, styles)
        floors = {p.x: p.floor if fitted else p.ratio_floor for c in curves for p in c.points}
        if proven := sorted((x, floor) for x, floor in floors.items() if floor):
            axes.plot(*zip(*proven, strict=True), **_FLOOR)
            more["proven floor"] = Line2D([], [], **_FLOOR)
        # Each law is drawn on the axes that make it straight.
        if any(c.test.law == "linear" for c in curves) and any(series.values()):
            axes.set_yscale("log")
            axes.yaxis.set_major_locator(LogLocator(subs=(1, 3)))
            axes.yaxis.set_major_formatter("{x:g}")
            axes.yaxis.set_minor_formatter("")
        else:
            axes.set_ylim(0, 1.08 * axes.get_ylim()[1])
    add_legend(figure, list(dict.fromkeys(c.test.algorithm for c in shown)), styles, more)
    return Picture(figure)


def _draw_fit(axes: Axes, curve: Curve, styles: Styles) -> None:
    if curve.growth:
        x = np.array([curve.test.abscissa(p.x) for p in curve.points])
        y = curve.growth.intercept + curve.growth.slope.value * (
            x if curve.test.law == "linear" else np.log(x)
        )
        if curve.test.law == "constant":
            y = np.full(len(x), np.mean([point.measured.value for point in curve.points]))
        axes.plot([p.x for p in curve.points], y, color=styles.color(curve.test.algorithm), **_FIT)
