"""The pieces and where they are. Players reach this only through a board."""

import gc
from array import array
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import repeat

from .lookahead import Packer
from .piece import Piece
from .rules import Rules


@contextmanager
def _no_collections() -> Iterator[None]:
    """While many objects are made, Python would search them all for cycles again and again."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


class State:
    """A game's position."""

    def __init__(self, rules: Rules, packer: Packer | None = None) -> None:
        k = rules.k
        self.rules = rules
        self.packer = packer  # here, so that every board on this state can answer can_join
        self.merged = array("i")  # the two sizes of each merge so far
        self.owner: list[Piece] = []
        # Each server's pieces by size, so that finding some to evict needs no scan.
        self.shelves: list[dict[int, list[Piece]]] = []
        slots = list(range(k))
        with _no_collections():
            for color in range(rules.servers):
                singles = list(map(Piece, range(color * k, color * k + k), repeat(color), slots))
                self.owner += singles
                self.shelves.append({1: singles})
        self.loads = [k] * rules.servers
        self.cost = 0
        self.listed = 0  # pieces that players have asked to see, as a measure of their work
        self.serving = False
        # For each piece moved in the open step, by its vertex: the server it began the step on.
        self.sources: dict[int, int] = {}
        # The answers to the last edge, and to the last edge that joined two pieces.
        self.last_moves: list[tuple[int, int, int, int]] = []
        self.last_step = self.last_moves

    def find(self, vertex: int) -> Piece:
        piece = self.owner[vertex]
        if piece._into is not None:
            while piece._into is not None:
                piece = piece._into
            self.owner[vertex] = piece
        return piece

    def pieces(self) -> Iterator[Piece]:
        for shelves in self.shelves:
            for shelf in shelves.values():
                yield from shelf

    def sizes(self) -> Counter[int]:
        sizes: Counter[int] = Counter()
        for shelves in self.shelves:
            for size, shelf in shelves.items():
                sizes[size] += len(shelf)
        return sizes

    # `move` and `merge` do their own shelving: calls to helpers would cost a third of their time.
    # A piece leaves its shelf by handing its slot to the last one. Games depend on that order.

    def move(self, piece: Piece, server: int) -> None:
        source, size, loads = piece._server, piece._size, self.loads
        if piece._vertex not in self.sources:
            self.sources[piece._vertex] = source
        loads[source] -= size
        loads[server] += size
        piece._server = server

        shelf = self.shelves[source][size]
        last = shelf.pop()
        if last is not piece:
            last._slot = piece._slot
            shelf[last._slot] = last
        elif not shelf:
            del self.shelves[source][size]
        shelves = self.shelves[server]
        if size in shelves:
            shelf = shelves[size]
            piece._slot = len(shelf)
            shelf.append(piece)
        else:
            piece._slot, shelves[size] = 0, [piece]

    def merge(self, small: Piece, large: Piece) -> None:
        """Grow `large` by `small`. Both are on one server."""
        shelves, size = self.shelves[large._server], small._size + large._size
        for piece in small, large:
            self.merged.append(piece._size)
            shelf = shelves[piece._size]
            last = shelf.pop()
            if last is not piece:
                last._slot = piece._slot
                shelf[last._slot] = last
            elif not shelf:
                del shelves[piece._size]
        if size in shelves:
            shelf = shelves[size]
            large._slot = len(shelf)
            shelf.append(large)
        else:
            large._slot, shelves[size] = 0, [large]

        if type(small._colors) is dict or small._colors != large._colors:
            _add_colors(small, large)
        large._size = size
        small._into = self.owner[small._vertex] = large

    def close_step(self) -> list[tuple[int, int, int, int]]:
        """Charge and list the step's moves, in a game that is played inside another one."""
        moved = ((self.owner[vertex], source) for vertex, source in self.sources.items())
        moves = [(p._vertex, p._size, source, p._server) for p, source in moved]
        self.last_moves = self.last_step = [move for move in moves if move[2] != move[3]]
        self.cost += sum(size for _, size, _, _ in self.last_step)
        self.sources.clear()
        return self.last_step

    def join(self, u: int, v: int) -> tuple[int, int] | None:
        """Merge along an edge with no regard for capacity. Gives the two sizes, if it merged."""
        small, large = self.find(u), self.find(v)
        if small is large:
            return None
        if small._size > large._size:
            small, large = large, small
        sizes = small._size, large._size
        if small._server != large._server:
            self.move(small, large._server)
            self.sources.clear()
        self.merge(small, large)
        return sizes


def _add_colors(small: Piece, large: Piece) -> None:
    colors, added = large._colors, small._colors
    if isinstance(colors, int):
        colors = large._colors = {colors: large._size}
    if isinstance(added, int):
        colors[added] = colors.get(added, 0) + small._size
    else:
        for color, count in added.items():
            colors[color] = colors.get(color, 0) + count
