"""Draw one game: what each server holds over time, and the cost beneath."""

from collections import Counter

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ...game.trace import Trace
from ...support.errors import InputError
from .picture import Picture
from .style import PALETTE, plain
from .walk import Walk

MAX_SERVERS = 256
_COLUMNS = 1000
_ROWS = 1200


def game_picture(trace: Trace) -> Picture:
    rules = trace.rules
    if rules.servers > MAX_SERVERS:
        raise InputError(f"a picture shows at most {MAX_SERVERS} servers; got {rules.servers}")
    snapshots, costs = _snapshots(trace)
    servers, steps = rules.servers, max(1, len(trace))
    colors = np.array(
        [to_rgb(color) for color in PALETTE[:servers]]
        if servers <= len(PALETTE)
        else colormaps["viridis"](np.linspace(0, 0.95, servers))[:, :3]
    )
    peak = max(sum(held.values()) for moment in snapshots for held in moment)
    # A capacity far above the loads would flatten them, and lines would hide narrow bands.
    ruled = servers <= 16 and rules.capacity <= 3 * peak
    top = 1.08 * max(peak, rules.capacity if ruled else 0)
    band = _ROWS // servers
    heights = (np.arange(band)[::-1] + 0.5) * top / band
    image = np.ones((servers * band, len(snapshots), 3))
    for column, moment in enumerate(snapshots):
        for server, held in enumerate(moment):
            # The server's own color lies at the bottom and is pale, so that guests stand out.
            order = [server, *sorted(held.keys() - {server})]
            shades = np.vstack([0.72 + 0.28 * colors[server], colors[order[1:]], np.ones(3)])
            layer = np.searchsorted(np.cumsum([held.get(color, 0) for color in order]), heights)
            image[server * band : (server + 1) * band, column] = shades[layer]

    figure = Figure((9, min(9, 3 + 0.45 * servers)), layout="constrained")
    above, below = figure.subplots(2, sharex=True, height_ratios=[max(2, min(5, servers / 2)), 1])
    above.imshow(
        image, aspect="auto", extent=(0, steps, servers - 0.5, -0.5), interpolation="nearest"
    )
    if ruled:
        lines = np.arange(servers) + 0.5 - rules.capacity / top
        above.hlines(lines, 0, steps, colors="#000000", linestyles="--", linewidths=0.6)
    above.set_yticks(range(0, servers, 1 + (servers - 1) // 16))
    above.set_ylabel("server (its own color is pale)")
    header = trace.header
    players = " against ".join(plain(name) for name in (header.algorithm, header.adversary) if name)
    title = f"ℓ = {servers}, k = {rules.k}, capacity {rules.capacity}"
    title = f"{players}: {title}" if players else title
    if ruled:
        title += " (dashed)"
    if header.broken:
        title += "\nThe game ends on a broken rule"
    above.set_title(title, fontsize=10)

    below.plot(range(len(costs)), costs, color="#000000", linewidth=1.2, label="cost so far")
    if (opt := trace.opt) and opt.upper is not None:
        label = f"final OPT {'=' if opt.exact else '≤'} {opt.upper}"
        below.axhline(opt.upper, color="#555555", linestyle=":", label=label)
    below.set(xlabel="merges", ylabel="cost", xlim=(0, steps), ylim=(0, None))
    below.xaxis.set_major_locator(MaxNLocator(integer=True))
    below.legend(frameon=False, loc="upper left", fontsize=9, ncols=2)
    below.spines[["top", "right"]].set_visible(False)
    return Picture(figure)


def _snapshots(trace: Trace) -> tuple[list[list[dict[int, int]]], list[int]]:
    """Each server's colors at evenly spaced steps, and the cost after every step."""
    rules = trace.rules
    held = [Counter({server: rules.k}) for server in range(rules.servers)]
    every = max(1, -(-len(trace) // min(_COLUMNS, 40_000 // rules.servers)))
    snapshots, costs = [[dict(colors) for colors in held]], [0]
    for turn in Walk(trace):
        costs.append(costs[-1] + turn.cost)
        for move in turn.moves:
            held[move.source].subtract(move.piece.colors)
            held[move.piece.server].update(move.piece.colors)
        if turn.number % every == 0 or turn.number == len(trace):
            snapshots.append([dict(+colors) for colors in held])
    return snapshots, costs
