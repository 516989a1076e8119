"""Charts with a series of points for each algorithm, over ℓ, k, 1/ε or α."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from math import log, log2
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator
from matplotlib.transforms import ScaledTranslation

from ...play.plugins.names import distinct_names
from ...play.show.picture import Picture
from ...play.show.style import Styles, plain
from ..measure.estimates import Estimate

RATIO = "cost divided by the optimum"
_AXES = {
    "servers": "number of servers, ℓ",
    "k": "vertices for each server, k",
    "epsilon": "inverse of the spare capacity, 1/ε",
    "alpha": "cost of a move, α",
}
_GREY = "#555555"
_FIT: dict[str, Any] = {"linestyle": "--", "linewidth": 1.1}
_CEILING: dict[str, Any] = {"linestyle": "-.", "linewidth": 1.1}
_FLOOR: dict[str, Any] = {"color": _GREY, "linestyle": ":", "linewidth": 1.5}
_UPPER: dict[str, Any] = {"marker": "_", "markersize": 11, "linestyle": ""}
_NO_UPPER: dict[str, Any] = {"marker": r"$\uparrow$", "markersize": 8, "linestyle": "", "mew": 0.3}
_ARROW = 0.11  # inches above its marker
# In inches. Fixed margins are quicker than a layout engine, and give every chart an equal cell.
_WIDTH, _LEFT, _RIGHT, _TOP, _PLOT, _BELOW, _LEGEND_ROW = 5.4, 1.0, 0.25, 0.35, 2.8, 0.6, 0.2
_MARKER = 0.02  # its size as a share of an axis

Line = Sequence[tuple[float, float]]


@dataclass(frozen=True)
class Series:
    """One algorithm's points, hollow below `solid_from`. Without a `fit`, they are joined."""

    algorithm: str
    points: Sequence[tuple[float, Estimate]]
    fit: Line = ()
    solid_from: int = 0
    ceiling: Line = ()
    label: str = ""
    bounds: Sequence[tuple[float, float | None]] = ()
    """The x of each point that is only a lower bound, with its upper bound if it has one."""


@dataclass(frozen=True)
class Chart:
    title: str
    axis: str
    label: str
    series: Sequence[Series]
    floor: Line = ()
    logarithmic: bool = False
    law: str = ""


def charts_picture(charts: Sequence[Chart], styles: Styles) -> Picture:
    """Two charts to a row, each with its own legend."""
    legends = [_legend(chart, styles) for chart in charts]
    widths = [max(1, min(3, 76 // (max(map(len, keys), default=0) + 7))) for keys in legends]
    lines = max(-(-len(keys) // n) for keys, n in zip(legends, widths, strict=True))
    height = _TOP + _PLOT + _BELOW + _LEGEND_ROW * lines + 0.1
    columns, rows = min(2, len(charts)), (len(charts) + 1) // 2
    figure = Figure((_WIDTH * columns, height * rows), layout="none")  # type: ignore[arg-type]
    for index, (chart, keys, width) in enumerate(zip(charts, legends, widths, strict=True)):
        row, column = divmod(index, 2)
        left, bottom = column + _LEFT / _WIDTH, rows - row - (_TOP + _PLOT) / height
        size = (1 - (_LEFT + _RIGHT) / _WIDTH) / columns, _PLOT / height / rows
        axes = figure.add_axes((left / columns, bottom / rows, *size))
        _draw(axes, chart, styles)
        figure.legend(
            list(keys.values()),
            list(keys),
            loc="upper center",
            bbox_to_anchor=((column + 0.5) / columns, (bottom - (_BELOW - 0.1) / height) / rows),
            ncols=width,
            frameon=False,
            fontsize=9,
            columnspacing=1,
            handletextpad=0.3,
        )
    return Picture(figure)


def _legend(chart: Chart, styles: Styles) -> dict[str, Line2D]:
    keys, names = {}, distinct_names(series.algorithm for series in chart.series)
    for series in chart.series:
        name = series.algorithm
        label = f" {plain(series.label or names[name])}"  # a leading _ would hide the entry
        while label in keys:  # long names may end alike
            label += "'"
        keys[label] = Line2D(
            [], [], color=styles.color(name), marker=styles.marker(name), linestyle="", markersize=5
        )
    if any(series.fit for series in chart.series):
        label = f" fit to {plain(chart.law)}" if chart.law else " fitted law"
        keys[label] = Line2D([], [], color=_GREY, **_FIT)
    if any(series.ceiling for series in chart.series):
        keys[" proven ceiling"] = Line2D([], [], color=_GREY, **_CEILING)
    if chart.floor:
        keys[" proven floor"] = Line2D([], [], **_FLOOR)
    if any(x < series.solid_from for series in chart.series for x, _ in series.points):
        keys[" not judged"] = Line2D([], [], color=_GREY, marker="o", mfc="white", linestyle="")
    uppers = [upper for series in chart.series for _, upper in series.bounds]
    if any(uppers):
        keys[" upper bound, over a point that is a lower bound"] = Line2D([], [], c=_GREY, **_UPPER)
    if None in uppers:
        keys[" only a lower bound"] = Line2D([], [], color=_GREY, **_NO_UPPER)
    return keys


def _draw(axes: Axes, chart: Chart, styles: Styles) -> None:
    heights = [y.value for series in chart.series for _, y in series.points]
    logarithmic = chart.logarithmic and min(heights, default=0) > 0
    places = _side_by_side(chart, logarithmic)
    for index, series in enumerate(chart.series):
        color = styles.color(series.algorithm)
        if line := series.fit or [(x, y.value) for x, y in series.points]:
            axes.plot(*zip(*line, strict=True), color=color, **_FIT if series.fit else {"lw": 0.7})
        if series.ceiling:
            axes.plot(*zip(*series.ceiling, strict=True), color=color, **_CEILING)
        for solid in False, True:
            if points := [(x, y) for x, y in series.points if (x >= series.solid_from) == solid]:
                xs = [places[index, x] for x, _ in points]
                axes.vlines(
                    xs, [y.low for _, y in points], [y.high for _, y in points], color, lw=1
                )
                axes.plot(
                    xs,
                    [y.value for _, y in points],
                    linestyle="",
                    color=color,
                    marker=styles.marker(series.algorithm),
                    markersize=4.5,
                    markerfacecolor=color if solid else "white",
                    zorder=3,
                )
        for x, upper in series.bounds:
            place, lower = places[index, x], dict(series.points)[x].value
            if upper:
                axes.vlines(place, lower, upper, color, lw=3, alpha=0.25)
                axes.plot(place, upper, color=color, **_UPPER)
            else:
                above = axes.transData + ScaledTranslation(0, _ARROW, axes.figure.dpi_scale_trans)
                axes.plot(place, lower, color=color, transform=above, clip_on=False, **_NO_UPPER)
    if chart.floor:
        axes.plot(*zip(*chart.floor, strict=True), **_FLOOR)

    values = sorted({x for series in chart.series for x, _ in series.points})
    ticks = [x for x in values if log2(x).is_integer()]
    if len(ticks) < 3:
        ticks = values
    elif chart.axis == "k":
        ticks = [2**i for i in range(int(log2(ticks[0])), int(log2(values[-1])) + 1)]
    ticks = ticks[:: 1 + len(ticks) // 9]
    axes.set_xscale("log", base=2)
    axes.set_xticks(ticks, [f"{round(x, 2):,.10g}" for x in ticks])
    axes.set_xticks([], minor=True)
    # The interval of a few seeds may leave the chart, or it would flatten every curve.
    shown = [
        *heights,
        *dict(chart.floor).values(),
        *(y for s in chart.series for _, y in s.ceiling),
        *(y for s in chart.series for _, y in s.bounds if y),
    ]
    if logarithmic:
        axes.set_yscale("log")
        bottom, top = axes.get_ylim()
        axes.set_ylim(max(bottom, min(shown) / 2), min(top, 3 * max(shown)))
        wide = max(shown) > 300 * min(shown)
        axes.yaxis.set_major_locator(LogLocator(subs=(1,) if wide else (1, 3)))
        axes.set_yticks([], minor=True)
    else:
        axes.set_ylim(0, min(1.08 * axes.get_ylim()[1], 1.5 * max(shown, default=0) or 1))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda y, _: f"{y:,.10g}"))
    axes.set(xlabel=_AXES[chart.axis], ylabel=chart.label)
    axes.set_title(chart.title, fontsize=10, wrap=True)
    axes.tick_params(labelsize=9)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="#e8e8e8", linewidth=0.6)
    axes.set_axisbelow(True)


def _side_by_side(chart: Chart, logarithmic: bool) -> dict[tuple[int, float], float]:
    """Where to draw each series' marker at each x, so that none hides another."""
    columns: dict[float, list[tuple[float, int]]] = defaultdict(list)
    for index, series in enumerate(chart.series):
        for x, y in series.points:
            columns[x].append((log(y.value) if logarithmic else y.value, index))
    heights = [y for column in columns.values() for y, _ in column]
    if not heights:
        return {}
    near = _MARKER * (max(heights) - (min(heights) if logarithmic else 0))
    step = (max(columns) / min(columns)) ** (1.15 * _MARKER)
    places = {}
    for x, column in columns.items():
        groups: list[list[tuple[float, int]]] = []
        for entry in sorted(column):
            if not groups or entry[0] - groups[-1][-1][0] > near:
                groups.append([])
            groups[-1].append(entry)
        for group in groups:
            for rank, index in enumerate(sorted(index for _, index in group)):
                places[index, x] = x * step ** (rank - (len(group) - 1) / 2)
    return places
