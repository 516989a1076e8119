"""What `Kit.chase` does: join pieces of one color that sit on different servers."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from ..game.board import BoardView
from ..game.players import Edge
from .endgame import join
from .hosts import Hosts, shares

Place = tuple[int, int]
"""A size and a server. Pieces of one color in one place are interchangeable."""


class Chase:
    """A game on some single vertices of each color. Its pieces pack into the room of these."""

    def __init__(
        self, board: BoardView, singles: Mapping[int, Sequence[int]], foreign: int, colors: int
    ) -> None:
        self._board = board
        mixed = list(singles)[:colors]
        wanted = shares(foreign, len(mixed)) if len(mixed) > 1 and foreign > 0 else []
        mix = {c: min(n, len(singles[c])) for c, n in zip(mixed, wanted, strict=False) if n}
        if all(len(own) < sum(mix.values()) for own in singles.values()):  # it would have no host
            mix = {}
        self._hosts = Hosts(mix, {c: len(own) - mix.get(c, 0) for c, own in singles.items()})
        self._shares = [singles[color][:share] for color, share in mix.items()]
        self._colors = {color: _Color() for color in singles}
        for color, own in singles.items():
            for vertex in own[mix.get(color, 0) :]:
                self._colors[color].add(vertex, 1, board.piece(vertex).server)
        self._stirred = dict.fromkeys(singles)  # the colors that may have a pair to join

    def edges(self, size: int) -> Iterator[Edge]:
        for share in self._shares:
            yield from self._observed(join(share))
        yield from self._observed(join(share[0] for share in self._shares))
        while self._stirred:
            color, _ = self._stirred.popitem()
            if pair := self._pair(color, size):
                self._stirred[color] = None
                pieces = self._colors[color]
                u, v = pieces.take(*pair[0]), pieces.take(*pair[1])
                yield from self._observed([(u, v)])
                merged = self._board.piece(v)
                pieces.add(merged.vertex, merged.size, merged.server)
        yield from self._ending()

    def _ending(self) -> Iterator[Edge]:
        """Leave one piece for each color, so that OPT is found at once."""
        host, gifts = self._hosts.gifts()
        extra = {host: [share[0] for share in self._shares[:1]]}
        for color, gift in gifts.items():
            extra[color] = self._colors[host].take_sizes(gift.elements())
        for color, pieces in self._colors.items():
            own = pieces.take_sizes(sorted(pieces.sizes.elements(), reverse=True))
            yield from join(own + extra.get(color, []))

    def _pair(self, color: int, size: int) -> tuple[Place, Place] | None:
        """The best pair that leaves the color a host, or else the best, unless it is the last."""
        pieces, best = self._colors[color], None
        for pair in pieces.pairs(size):
            if self._hosts.survives(color, pieces.sizes, pair[0][0], pair[1][0]):
                return pair
            best = best or pair
        if best is None or len(self._hosts) == 1:
            return None
        self._hosts.drop(color)
        return best

    def _observed(self, edges: Iterable[Edge]) -> Iterator[Edge]:
        for edge in edges:
            yield edge
            for vertex, size, source, target in self._board.last_moves:
                color = vertex // self._board.k
                if (pieces := self._colors.get(color)) and pieces.holds(vertex, size, source):
                    pieces.add(pieces.take(size, source, vertex), size, target)
                    self._stirred[color] = None


class _Color:
    """The pure pieces of one color, each known by its `Piece.vertex`."""

    def __init__(self) -> None:
        self.sizes: Counter[int] = Counter()
        self._pieces: dict[int, dict[int, dict[int, None]]] = {}  # by size, then by server
        self._volumes: dict[int, int] = {}  # by server

    def holds(self, vertex: int, size: int, server: int) -> bool:
        return size in self._pieces and vertex in self._pieces[size].get(server, ())

    def add(self, vertex: int, size: int, server: int) -> None:
        self._pieces.setdefault(size, {}).setdefault(server, {})[vertex] = None
        self._volumes[server] = self._volumes.get(server, 0) + size
        self.sizes[size] += 1

    def take(self, size: int, server: int, vertex: int | None = None) -> int:
        """Remove this piece or, by default, any in that place."""
        by_server = self._pieces[size]
        if vertex is None:
            vertex, _ = by_server[server].popitem()
        else:
            del by_server[server][vertex]
        self._volumes[server] -= size
        self.sizes[size] -= 1
        if not self._volumes[server]:
            del self._volumes[server]
        if not by_server[server]:
            del by_server[server]
        if not by_server:
            del self._pieces[size], self.sizes[size]
        return vertex

    def take_sizes(self, sizes: Iterable[int]) -> list[int]:
        return [self.take(size, next(iter(self._pieces[size]))) for size in sizes]

    def pairs(self, limit: int) -> Iterator[tuple[Place, Place]]:
        """Pairs on different servers, the best first. There is one unless all is on one server."""
        if len(self._volumes) < 2:
            return
        main = max(self._volumes, key=self._volumes.__getitem__)
        pieces, sizes = self._pieces, sorted(self._pieces)
        for size in sizes:
            if size < limit and len(pieces[size]) > 1:
                first, second, *_ = pieces[size]
                stays = main if main in pieces[size] else second
                yield (size, second if first == stays else first), (size, stays)
        partners = [size for size in sizes if main in pieces[size]]
        for size in sizes:
            stray = next((server for server in pieces[size] if server != main), None)
            if stray is not None:
                # Below the limit, a partner near in size leaves the result light enough to evict.
                larger = [other for other in partners if other >= size] if size < limit else []
                for other in dict.fromkeys([*larger, *reversed(partners)]):
                    yield (size, stray), (other, main)
