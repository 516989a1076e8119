"""Draw the cost of games over time."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from ...game.general.trace import GeneralTrace
from ...game.trace import Trace
from .picture import Picture
from .story import story_of
from .style import PALETTE, Styles, plain

_POINTS = 1000
_GREY = "#555555"


def costs_picture(traces: Sequence[Trace]) -> Picture:
    """The traces have the same requests. In the general model, never moving is drawn too."""
    first, names = traces[0], [trace.header.algorithm or "the algorithm" for trace in traces]
    steps = np.unique(np.linspace(0, len(first), _POINTS).astype(int))
    figure = Figure((7.5, 4.2), layout="constrained")
    axes, styles = figure.subplots(), Styles(names)

    def so_far(costs: np.ndarray) -> np.ndarray:
        return np.take(np.concatenate([[0], np.cumsum(costs)]), steps)

    for name, trace in zip(names, traces, strict=True):
        costs = so_far(np.asarray(story_of(trace, "the trace", None)._tally.costs))
        line = "--" if name == "stay" else "-"
        axes.plot(steps, costs, line, color=styles.color(name), label=f" {plain(name)}")
    general = isinstance(first, GeneralTrace)
    if general and "stay" not in names:
        homes = np.asarray(first.log.edges) // first.rules.k
        never = so_far(homes[::2] != homes[1::2])
        axes.plot(steps, never, color=_GREY, linestyle="--", linewidth=1, label=" never moving")
    if (opt := first.opt) and opt.upper is not None:
        ends = f"= {opt.upper:,}" if opt.exact else f"from {opt.lower:,} to {opt.upper:,}"
        style = {"color": PALETTE[7], "linewidth": 4, "marker": "D", "clip_on": False}
        axes.plot([len(first)] * 2, [opt.lower, opt.upper], label=f" final OPT {ends}", **style)  # type: ignore[arg-type]
    title = ": ".join(filter(None, [plain(first.header.adversary or ""), str(first.rules)]))
    axes.set_title(title + ("\nThe game ends on a broken rule" if first.header.broken else ""))
    axes.title.set_fontsize(10)
    axes.set(xlabel="requests" if general else "merges", ylabel="cost so far")
    axes.set(xlim=(0, 1.02 * max(1, len(first))), ylim=(0, None))
    for axis in axes.xaxis, axes.yaxis:
        axis.set_major_locator(MaxNLocator(6, integer=True))
        axis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    axes.legend(frameon=False, loc="upper left", fontsize=9)
    axes.spines[["top", "right"]].set_visible(False)
    return Picture(figure)
