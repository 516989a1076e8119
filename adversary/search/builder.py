"""Build a game edge by edge, leaving out any edge that would break the promise."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice
from random import Random

from ...game.board import BoardView
from ...game.players import Edge
from ...game.rules import Rules
from ...game.state import State
from ...opt.packing.running import RunningPacking

_WORK = 5000


class Builder:
    """A game under construction. Each method yields some edges. Counts are upper limits."""

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.state = State(rules)
        self.packing = RunningPacking(rules.servers, rules.k, _WORK)
        self._next = [color * rules.k for color in range(rules.servers)]
        self.recent: list[int] = []  # a vertex of each piece that block moves have made

    def edge(self, u: int, v: int) -> Iterator[Edge]:
        a, b = self.state.find(u), self.state.find(v)
        if a is not b and self.packing.merge(*sorted((a.size, b.size))):
            self.state.join(u, v)
            yield u, v

    def _singles(self, color: int) -> Iterator[int]:
        while (vertex := self._next[color]) < (color + 1) * self.rules.k:
            self._next[color] += 1
            if self.state.find(vertex).size == 1:
                yield vertex

    def _attach(self, vertices: Iterable[int], anchor: int) -> Iterator[Edge]:
        for vertex in vertices:
            edges = list(self.edge(vertex, anchor))
            if not edges:
                return
            yield from edges

    def blocks(self, color: int, count: int, size: int) -> Iterator[Edge]:
        """New pieces of one color."""
        for anchor in islice(self._singles(color), count):
            self.recent.append(anchor)
            yield from self._attach(islice(self._singles(color), size - 1), anchor)

    def grow(self, count: int, color: int, size: int) -> Iterator[Edge]:
        """Add single vertices of a color to each of the latest pieces, which mixes their colors."""
        for anchor in self.recent[-count:]:
            yield from self._attach(islice(self._singles(color), size), anchor)

    def feed(self, count: int, seed: int, food: int, period: int, rounds: int) -> Iterator[Edge]:
        """Grow new pieces in turn. Each gets the color `seed` once a period, and else `food`."""
        anchors = list(islice(self._singles(seed), count))
        self.recent += anchors
        for turn in range(1, rounds):
            singles = self._singles(food if turn % period else seed)
            for anchor in anchors:
                edges = list(self._attach(islice(singles, 1), anchor))
                if not edges:
                    return
                yield from edges

    def unite(self, count: int, together: int) -> Iterator[Edge]:
        """Merge the latest pieces, `together` at a time, taking them far apart in the list."""
        latest = self.recent[-count:]
        groups = max(1, len(latest) // together)
        for index, vertex in enumerate(latest[groups:]):
            yield from self.edge(vertex, latest[index % groups])
        self.recent[-count:] = latest[:groups]

    def scatter(self, count: int, local: bool, rng: Random) -> Iterator[Edge]:
        """Random edges; with `local`, nine in ten stay within a color."""
        n, k = self.rules.vertices, self.rules.k
        for _ in range(count):
            u = rng.randrange(n)
            inside = local and rng.random() < 0.9
            yield from self.edge(u, u // k * k + rng.randrange(k) if inside else rng.randrange(n))

    def finish(self, scattered: bool, balanced: bool, rng: Random) -> Iterator[Edge]:
        """Merge on, along the known packing, until every piece has size k.

        In random order one piece soon swallows the rest. `balanced` makes large pieces meet.
        """
        by_size: dict[int, list[int]] = defaultdict(list)
        for piece in self.state.pieces():
            by_size[piece.size].append(piece.vertex)
        for vertices in by_size.values() if scattered else ():
            rng.shuffle(vertices)
        edges = []
        for filling in self.packing.bins:
            group = [by_size[size].pop() for size in filling.elements()]
            for i in range(1, len(group)):
                level = i & -i if balanced else 0  # a binomial tree, from its leaves up
                partner = i - level if balanced else rng.randrange(i)
                edges.append((level, rng.random(), group[i], group[partner]))
        for *_, u, v in sorted(edges):
            self.state.join(u, v)
            yield u, v

    def press(self, board: BoardView, count: int, rng: Random) -> Iterator[Edge]:
        """Adaptive: join a piece on the fullest server to one on the next fullest."""
        for _ in range(count if board.servers > 1 else 0):
            servers = sorted(range(board.servers), key=board.load)[:-3:-1]
            ends = [
                board.pieces(server, size=rng.choice(sizes), limit=1)[0].vertex
                for server in servers
                if (sizes := sorted(board.sizes(server)))
            ]
            if len(ends) == 2:
                yield from self.edge(*ends)

    def brink(self, board: BoardView, seed: int, food: int) -> Iterator[Edge]:
        """Adaptive: feed one piece until it moves. Then fill the slack with pieces that are always
        just short of that much food, since faults gather at an algorithm's thresholds.
        """
        for anchor in islice(self._singles(seed), 1):
            start, period = board.piece(anchor).server, 1
            for vertex in self._singles(food):
                yield from self.edge(vertex, anchor)
                if board.piece(anchor).server != start:
                    count = 1 + self.rules.slack // period
                    yield from self.feed(count, seed, food, period, self.rules.k)
                    return
                period += 1
