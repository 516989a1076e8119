"""Follow a trace's steps, legal or not, keeping only the pieces that they touch."""

from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ...game.players import Edge
from ...game.trace import Trace

Situation = Literal["together", "small fits", "large fits", "neither fits"]
Role = Literal["small", "large", "other"]


@dataclass(slots=True, eq=False)
class Followed:
    """A piece. `unmoved` counts its vertices that no step has moved yet."""

    root: int
    color: int
    server: int
    size: int = 1
    unmoved: int = 1
    mixed: dict[int, int] | None = None  # most pieces have one color, and need no dict

    @property
    def colors(self) -> dict[int, int]:
        return self.mixed or {self.color: self.size}


class Moved(NamedTuple):
    vertex: int
    piece: Followed
    source: int
    role: Role


class Turn(NamedTuple):
    """A step after its moves and before its merge. Its pieces change when the walk goes on."""

    number: int
    edge: Edge
    small: Followed
    large: Followed
    origins: tuple[int, int]
    situation: Situation
    moves: list[Moved]
    cost: int


class Walk:
    def __init__(self, trace: Trace) -> None:
        self.trace = trace
        self.k, self.capacity = trace.rules.k, trace.rules.capacity
        self.loads = array("i", [self.k]) * trace.rules.servers
        self.cost = 0
        self.vertices_moved = 0
        self._parent = array("i", [-1]) * trace.rules.vertices
        self._pieces: dict[int, Followed] = {}

    def __iter__(self) -> Iterator[Turn]:
        loads = self.loads
        for number, (edge, listed) in enumerate(self.trace.steps(), 1):
            small, large = self._find(edge[0]), self._find(edge[1])
            if small.size > large.size:
                small, large = large, small
            origins, situation = (small.server, large.server), self._situation(small, large)
            moves, cost = [], 0
            for vertex, target in listed:
                piece = self._find(vertex)
                if piece.server != target:
                    role: Role = (
                        "small" if piece is small else "large" if piece is large else "other"
                    )
                    moves.append(Moved(vertex, piece, piece.server, role))
                    loads[piece.server] -= piece.size
                    loads[target] += piece.size
                    cost += piece.size
                    self.vertices_moved += piece.unmoved
                    piece.server, piece.unmoved = target, 0
            self.cost += cost
            yield Turn(number, edge, small, large, origins, situation, moves, cost)
            if small is not large:
                self._merge(small, large)

    def _situation(self, small: Followed, large: Followed) -> Situation:
        if small.server == large.server:
            return "together"
        if self.loads[large.server] + small.size <= self.capacity:
            return "small fits"
        if self.loads[small.server] + large.size <= self.capacity:
            return "large fits"
        return "neither fits"

    def _find(self, vertex: int) -> Followed:
        parent = self._parent
        while parent[vertex] >= 0:  # few rounds, as the smaller piece always joins the larger
            vertex = parent[vertex]
        piece = self._pieces.get(vertex)
        if piece is None:
            color = vertex // self.k
            piece = self._pieces[vertex] = Followed(vertex, color, color)
        return piece

    def _merge(self, small: Followed, large: Followed) -> None:
        if small.mixed or large.mixed or small.color != large.color:
            colors = large.mixed = large.colors
            for color, count in small.colors.items():
                colors[color] = colors.get(color, 0) + count
        large.size += small.size
        large.unmoved += small.unmoved
        self._parent[small.root] = large.root
        del self._pieces[small.root]
