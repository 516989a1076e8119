"""The picture that explains the game: two edges at ℓ = 2, k = 4 and capacity 5."""

from collections.abc import Sequence

from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from ...play.show.picture import Picture
from ...play.show.style import PALETTE

K, CAPACITY = 4, 5
EDGES = ((3, 4), (4, 5))
FRAMES = (
    ("1. Two servers start with four vertices each,\nand have room for five.", "0123", "4567"),
    ("2. An edge joins two servers.\nOne vertex moves: cost 1.", "01234", "567"),
    (
        "3. The next edge overfills the left server.\nOne comes and one leaves: cost 2.",
        "12345",
        "067",
    ),
    ("The optimum knows both edges, and moves\n2 vertices. So the ratio is 3/2.", "0127", "3456"),
)
"""A caption, and the vertices on each server."""


def primer_picture(frames: Sequence[int] = range(len(FRAMES))) -> Picture:
    """All four frames in two rows, or a single one."""
    side = min(2, len(frames))
    figure = Figure((4.2 * side, 1.3 * side), layout="none")  # type: ignore[arg-type]
    for place, index in enumerate(frames):
        caption, *servers = FRAMES[index]
        row, column = divmod(place, side)
        axes = figure.add_axes((column / side, 1 - (row + 1) / side, 1 / side, 1 / side))
        axes.set(xlim=(-1.2, 2 * CAPACITY + 1.2), ylim=(-1, 2.9))
        axes.set_axis_off()
        axes.text(CAPACITY, 0.95, caption, ha="center", va="bottom", fontsize=11)
        slots: dict[int, int] = {}
        for server, held in enumerate(servers):
            left = server * (CAPACITY + 1)
            frame = Rectangle((left - 0.55, -0.6), CAPACITY + 0.1, 1.2, fill=False, linewidth=1.4)
            frame.set_edgecolor(PALETTE[server])
            axes.add_patch(frame)
            slots |= {int(vertex): left + slot for slot, vertex in enumerate(held)}
        for u, v in EDGES[:index]:
            axes.plot([slots[u], slots[v]], [0, 0], color="#000000", linewidth=2.5)
        for vertex, x in slots.items():
            axes.plot(x, 0, "os"[vertex // K], color=PALETTE[vertex // K], markersize=12)
    return Picture(figure)
