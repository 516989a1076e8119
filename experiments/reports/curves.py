"""Draw growth curves."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator

from partlab.experiments.claims.evidence import abscissas
from partlab.experiments.claims.model import Claim, Curve, Estimate, Panel
from partlab.experiments.reports.picture import Picture
from partlab.experiments.reports.style import Styles, plain

Series = Mapping[str, Sequence[tuple[int, Estimate]]]
"""For each algorithm, its points."""

_FLOOR: dict[str, Any] = {"color": "#555555", "linestyle": ":", "linewidth": 1.6}
_LABELS = {"ratio": "cost / OPT", "cost/e": "cost / (k/8)", "cost": "cost"}
_FIT: dict[str, Any] = {"linestyle": "--", "linewidth": 1}


def _figure(rows: int, columns: int) -> tuple[Figure, list[Axes]]:
    figure = Figure((max(6.4, 4.8 * columns), 3.3 * rows + 0.5), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False).flat)


def _draw(axes: Axes, series: Series, styles: Styles, axis: str, label: str, line: bool) -> None:
    for position, (algorithm, points) in enumerate(series.items()):
        axes.errorbar(
            [x for x, _ in points],
            [y.value for _, y in points],
            [
                [max(0, y.value - y.low) for _, y in points],
                [max(0, y.high - y.value) for _, y in points],
            ],
            color=styles.color(algorithm),
            marker=styles.marker(algorithm),
            markersize=max(3.5, 7 - position),  # so that curves that coincide both show
            linestyle="-" if line else "",
            linewidth=1.3,
            capsize=2,
        )
    ticks = sorted({x for points in series.values() for x, _ in points})
    axes.set_xscale("log", base=2)
    ticks = ticks[:: 1 + len(ticks) // 9]
    axes.set_xticks(ticks, map(str, ticks))
    axes.set_xticks([], minor=True)
    axes.set(xlabel="servers ℓ" if axis == "servers" else "k", ylabel=label)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="#e8e8e8", linewidth=0.6)


def _legend(
    figure: Figure, algorithms: Sequence[str], styles: Styles, more: dict[str, Artist]
) -> None:
    handles: list[Artist] = [
        Line2D([], [], color=styles.color(name), marker=styles.marker(name)) for name in algorithms
    ]
    labels = [f" {plain(name)}" for name in algorithms]  # a leading _ would hide the entry
    longest = max(map(len, labels), default=1)
    columns = max(1, int(figure.get_figwidth() * 13 / (longest + 6)))
    figure.legend(
        [*handles, *more.values()],
        [*labels, *more],
        loc="outside lower center",
        ncols=columns,
        frameon=False,
    )


def claim_picture(claim: Claim, styles: Styles) -> Picture:
    """A row for each panel: what is fitted, and beside it the ratio where that is another thing."""
    panels: dict[Panel, list[Curve]] = {}
    for curve in claim.curves:
        panels.setdefault(curve.test.panel, []).append(curve)
    views = [(p, m) for p in panels if p.measure != "ratio" for m in (p.measure, "ratio")]
    views += [(p, "ratio") for p in panels if p.measure == "ratio"]
    figure, cells = _figure((len(views) + 1) // 2, min(2, len(views)))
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
        _draw(axes, series, styles, panel.axis, label, line=not fitted)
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
    _legend(figure, list(dict.fromkeys(c.test.algorithm for c in claim.curves)), styles, more)
    return Picture(figure)


def _draw_fit(axes: Axes, curve: Curve, styles: Styles) -> None:
    if curve.growth:
        x = np.array(abscissas(curve.test, curve.points))
        y = curve.growth.intercept + curve.growth.slope.value * (
            x if curve.test.law == "linear" else np.log(x)
        )
        if curve.test.law == "constant":
            y = np.full(len(x), np.mean([point.measured.value for point in curve.points]))
        axes.plot([p.x for p in curve.points], y, color=styles.color(curve.test.algorithm), **_FIT)


def sweep_picture(title: str, axis: str, series: Series, styles: Styles) -> Picture:
    figure, (axes,) = _figure(1, 1)
    _draw(axes, series, styles, axis, "cost / OPT", line=True)
    axes.set_title(title, fontsize=10)
    axes.set_ylim(bottom=0)
    _legend(figure, list(series), styles, {})
    return Picture(figure)
