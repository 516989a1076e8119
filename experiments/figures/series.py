"""Draw a series of points for each algorithm, over ℓ or k."""

from collections.abc import Mapping, Sequence

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..estimates import Estimate
from .picture import Picture
from .style import Styles, plain

Series = Mapping[str, Sequence[tuple[int, Estimate]]]
"""For each algorithm, its points."""


def panel_grid(rows: int, columns: int) -> tuple[Figure, list[Axes]]:
    figure = Figure((max(6.4, 4.8 * columns), 3.3 * rows + 0.5), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False).flat)


def draw_series(
    axes: Axes, series: Series, styles: Styles, axis: str, label: str, line: bool
) -> None:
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


def add_legend(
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


def sweep_picture(title: str, axis: str, series: Series, styles: Styles) -> Picture:
    figure, (axes,) = panel_grid(1, 1)
    draw_series(axes, series, styles, axis, "cost / OPT", line=True)
    axes.set_title(title, fontsize=10)
    axes.set_ylim(bottom=0)
    add_legend(figure, list(series), styles, {})
    return Picture(figure)
