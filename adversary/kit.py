"""A kit for short adversaries that cannot break the promise (docs/plugins.md)."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count as forever
from itertools import islice

from ..game.board import BoardView, checked_index
from ..game.errors import Foul
from ..game.players import Edge
from .chasing import Chase


class Kit:
    """A supply of a new board's vertices. Every edge of the game must come from its methods.

    A piece is free until a part takes it. Each part has a home, and no home is given more than k
    vertices, so sending the parts home is always a packing. Counts are upper limits.
    A piece that the algorithm has moved off its own server is a stray.

    `part.feed(count=1, color=None, strays=False)` joins free pieces to a part one by one, and
    `part.join(other)` merges two parts with one home. These, `lump` and `chase` give edges, so
    call them with `yield from`.
    """

    def __init__(self, board: BoardView) -> None:
        self._board, k = board, board.k
        # For each color, its free pieces: those on its own server, and the strays.
        self._free: list[tuple[dict[int, None], dict[int, None]]] = [
            (dict.fromkeys(reversed(range(color * k, (color + 1) * k))), {})
            for color in range(board.servers)
        ]
        self._room = [k] * board.servers  # a free piece of two or more counts for its color
        self._progress = 0

    @property
    def paid(self) -> int:
        """What the last edge cost the algorithm."""
        return sum(move.size for move in self._board.last_moves)

    def part(self, home: int) -> Part:
        """A new part, still empty, that can end on the server `home`."""
        return Part(self, checked_index(home, len(self._room), "server"))

    def lump(self, color: int, together: int, count: int) -> Iterator[Edge]:
        """Make `count` free pieces of a color, each out of `together` free pieces, strays first."""
        lumps = []
        for _ in range(count if together > 1 else 0):
            lump = self.part(color)
            yield from lump.feed(strays=True)
            yield from lump.feed(together - 1)
            if lump._vertex is None:
                break
            lumps.append(self._board.piece(lump._vertex))
        for piece in lumps:
            self._free[color][piece.server != color][piece.vertex] = None
            self._room[color] += piece.size == 1
            self._progress -= 1

    def chase(self, size: int, foreign: int = 0, colors: int | None = None) -> Iterator[Edge]:
        """Take the free single vertices, and join those of one color across servers while it can.

        Pieces below `size` are paired with their like. First it mixes a piece of `colors` colors,
        by default all, that brings `foreign` vertices to any server. That piece has no fixed home.
        """
        singles = {c: own for c in range(len(self._room)) if (own := self._take_singles(c))}
        if not singles:
            return
        colors = len(singles) if colors is None else max(colors, 0)
        for edge in Chase(self._board, singles, foreign, colors).edges(size):
            yield edge
            self._observe()

    def rounds(self, most: int | None = None, watch: Part | None = None) -> Iterator[int]:
        """Count rounds until one does nothing, `most` are over, or `watch` changes its server."""
        server = watch and watch.server
        for number in forever() if most is None else range(most):
            before = self._progress
            yield number
            if self._progress == before or (watch and watch.server != server):
                return

    def _take(self, color: int, home: int, strays: bool) -> int | None:
        pieces = self._free[color][strays] or self._free[color][not strays]
        if not pieces:
            return None
        vertex, _ = pieces.popitem()
        size = self._board.piece(vertex).size
        counted = size * (size > 1)
        if self._room[home] + counted * (color == home) < size:
            pieces[vertex] = None
            return None
        self._room[color] += counted
        self._room[home] -= size
        self._progress += 1
        return vertex

    def _take_singles(self, color: int) -> list[int]:
        """As many free single vertices of a color as its server has room for, strays first."""
        home, strays = self._free[color]
        free = (v for v in (*strays, *reversed(home)) if self._board.piece(v).size == 1)
        taken = list(islice(free, self._room[color]))
        for vertex in taken:
            del (strays if vertex in strays else home)[vertex]
        self._room[color] -= len(taken)
        self._progress += len(taken)
        return taken

    def _observe(self) -> None:
        for vertex, _, source, target in self._board.last_moves:
            color = vertex // self._board.k
            free = self._free[color]
            if vertex in free[source != color]:
                del free[source != color][vertex]
                free[target != color][vertex] = None


class Part:
    """A piece under construction. While it is empty, its size is 0 and its server is its home."""

    def __init__(self, kit: Kit, home: int) -> None:
        self._kit, self._home = kit, home
        self._vertex: int | None = None

    @property
    def home(self) -> int:
        return self._home

    @property
    def size(self) -> int:
        return 0 if self._vertex is None else self._kit._board.piece(self._vertex).size

    @property
    def server(self) -> int:
        return self._home if self._vertex is None else self._kit._board.piece(self._vertex).server

    def feed(
        self, count: int = 1, color: int | None = None, strays: bool = False
    ) -> Iterator[Edge]:
        """Join free pieces to it, one by one. Their color is by default that of its home.

        Those still on their own server come first or, with `strays`, those that have been moved.
        """
        kit = self._kit
        color = self._home if color is None else checked_index(color, len(kit._room), "color")
        for _ in range(count):
            vertex = kit._take(color, self._home, strays)
            if vertex is None:
                return
            if self._vertex is None:
                self._vertex = vertex
            else:
                yield vertex, self._vertex
                kit._observe()

    def join(self, other: Part) -> Iterator[Edge]:
        """Merge it with a part that has the same home. Both then name the merged piece."""
        if other._home != self._home:
            raise Foul(f"only parts with one home can join; got {self._home} and {other._home}")
        kit, u, v = self._kit, other._vertex, self._vertex
        if u is not None and v is not None and kit._board.piece(u) is not kit._board.piece(v):
            kit._progress += 1
            yield u, v
            kit._observe()
