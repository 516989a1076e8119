"""A small game inside a large one, in which a block of vertices stands for each vertex."""

from collections.abc import Iterator
from fractions import Fraction

from ..game.players import Edge
from ..game.rules import Rules
from .endgame import join


class Blocks:
    """`count` blocks of `size` vertices in each color. The vertices left over stay single."""

    def __init__(self, rules: Rules, count: int, size: int) -> None:
        self.k, self.size = rules.k, size
        slack = rules.capacity // size - count
        same = int(rules.epsilon * count) == slack
        self.small = Rules(rules.servers, count, rules.epsilon if same else Fraction(slack, count))
        """The small game. No server of the large one holds more blocks than its capacity."""

    def edges(self) -> Iterator[Edge]:
        """Those that make the blocks."""
        for start in map(self.vertex, range(self.small.vertices)):
            yield from join(range(start, start + self.size))

    def vertex(self, block: int) -> int:
        """The first of the block that stands for this vertex of the small game."""
        color, index = divmod(block, self.small.k)
        return color * self.k + index * self.size

    def block(self, vertex: int) -> int | None:
        color, index = divmod(vertex, self.k)
        inside = index < self.small.k * self.size
        return color * self.small.k + index // self.size if inside else None
