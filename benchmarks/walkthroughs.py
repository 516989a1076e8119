"""Draw the games that docs/game.md and docs/paper.md work through, by playing their code."""

import re
from pathlib import Path
from typing import NamedTuple

from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyBboxPatch, Rectangle
from PIL import Image

import partlab
from partlab.algorithms.greedy import Greedy
from partlab.algorithms.ilp.algorithm import IlpDeterministic
from partlab.play.show.style import PALETTE

DOCS = Path(__file__).parent.parent / "docs"
INCHES = 0.27  # for each vertex


class Moment(NamedTuple):
    title: str
    servers: list[list[list[int]]]  # each server's pieces, each a list of vertices
    moved: set[int]  # in this step
    notes: list[str]  # one for each server, or none


def play(page, algorithm, servers, k, epsilon, notes=lambda: []):
    """The board at the start and after each step, and the result."""
    names, moments = {}, []
    exec(re.search(r'```python title=".*?"\n(.*?)```', (DOCS / page).read_text(), re.S)[1], names)

    def look(board, title):
        pieces = {}
        for vertex in range(servers * k):
            pieces.setdefault(board.piece(vertex), []).append(vertex)
        held = [[vs for p, vs in pieces.items() if p.server == s] for s in range(servers)]
        moved = places(held).items() - places(moments[-1].servers if moments else held).items()
        moments.append(Moment(title, held, {vertex for vertex, _ in moved}, notes()))

    def watched(board, rng):
        look(board, "The start")
        for step, edge in enumerate(names["attack"](board, rng), 1):
            yield edge
            look(board, f"Step {step}, edge {edge}: cost so far {board.cost}")

    return moments, partlab.duel(algorithm, watched, servers, k, epsilon=epsilon)


def tiny():
    return play("game.md", Greedy(), 2, 4, "1/4")


def chase():
    """The game of paper.md, with each server's room as its note."""
    ilp = IlpDeterministic()

    def rooms():
        reservable, extraordinary = ilp.volumes.constants.reservable, ilp.schedule.extraordinary
        return [
            "extraordinary" if server in extraordinary else f"room {reservable - norm}"
            for server, norm in enumerate(ilp.volumes.norm)
        ]

    return play("paper.md", ilp, 4, 8, "1/8", rooms)


def places(servers):
    return {v: server for server, held in enumerate(servers) for piece in held for v in piece}


def hindsight(last, result):
    """OPT's packing of the last moment's pieces."""
    k, target = result.k, dict(result.opt.placement)
    held = [[] for _ in last.servers]
    for piece in sorted(piece for pieces in last.servers for piece in pieces):
        held[next((target[v] for v in piece if v in target), piece[0] // k)].append(piece)
    moved = {vertex for vertex, server in places(held).items() if server != vertex // k}
    return Moment(f"OPT, straight from the start: cost {len(moved)}", held, moved, [])


def draw(name, moments, result):
    """Two moments to a row. Vertices that have just moved have a black ring."""
    width, height = max(result.capacity + 3.8 * bool(moments[0].notes), 8) + 4, result.servers * 1.3
    rows = len(moments) // 2
    figure = Figure((2 * width * INCHES, rows * (height + 1.7) * INCHES))
    for index, moment in enumerate(moments):
        axes = figure.add_axes((index % 2 / 2, 1 - (index // 2 + 1) / rows, 1 / 2, 1 / rows))
        axes.set(xlim=(-3.4, width - 3.4), ylim=(height - 0.3, -2))
        axes.set_axis_off()
        axes.text(-3.1, -1.05, moment.title, fontsize=9, weight="bold")
        for server, pieces in enumerate(moment.servers):
            x, y = 0, 1.3 * server
            axes.text(-0.8, y, f"server {server}", ha="right", va="center", fontsize=9)
            box = Rectangle((-0.6, y - 0.56), result.capacity + 0.2, 1.12, fill=False)
            axes.add_patch(box).set_edgecolor(PALETTE[server])
            if moment.notes:
                axes.text(result.capacity, y, moment.notes[server], va="center", fontsize=9)
            for piece in sorted(pieces, key=len, reverse=True):
                if len(piece) > 1:
                    bar = FancyBboxPatch((x, y), len(piece) - 1, 0, "round,pad=0.47", lw=0)
                    axes.add_patch(bar).set_facecolor("#BBBBBB")
                for vertex in piece:
                    ring = {"edgecolor": "black", "linewidth": 2 * (vertex in moment.moved)}
                    color = PALETTE[vertex // result.k]
                    axes.add_patch(Circle((x, y), 0.39, facecolor=color, **ring))
                    label = {"color": "white", "fontsize": 7, "weight": "bold"}
                    axes.text(x, y + 0.03, vertex, ha="center", va="center", **label)
                    x += 1
    path = DOCS / "pictures" / f"{name}.png"
    figure.savefig(path, dpi=110)
    Image.open(path).convert("RGB").quantize(64, Image.Quantize.FASTOCTREE).save(path)  # smaller


def main():
    moments, result = tiny()
    draw("tiny-game", [*moments, hindsight(moments[-1], result)], result)

    moments, result = chase()
    draw("ilp-opening", [moments[step] for step in (0, 2, 3, 5)], result)
    draw("ilp-chase", [moments[step] for step in (7, 8, 13, 20)], result)


if __name__ == "__main__":
    main()
