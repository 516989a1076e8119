"""The pieces and where they are. Players reach this only through a board."""

from array import array
from collections import Counter
from collections.abc import Iterator

from .lookahead import Packer
from .piece import Piece
from .rules import Rules


class State:
    def __init__(self, rules: Rules, packer: Packer | None = None) -> None:
        k = rules.k
        self.rules = rules
        self.packer = packer  # here, so that every board on this state can answer can_join
        self.merged = array("i")  # the two sizes of each merge so far
        self.owner: list[Piece] = []
        # Each server's pieces by size, so that finding some to evict needs no scan.
        self.shelves: list[dict[int, list[Piece]]] = []
        slots = list(range(k))
        for color in range(rules.servers):
            singles = [Piece(color * k + slot, color, slot) for slot in slots]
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

    def move(self, piece: Piece, server: int) -> None:
        self.sources.setdefault(piece._vertex, piece._server)
        self._unshelve(piece)
        self.loads[piece._server] -= piece._size
        self.loads[server] += piece._size
        piece._server = server
        self._shelve(piece)

    def merge(self, small: Piece, large: Piece) -> None:
        """Grow `large` by `small`. Both are on one server."""
        self.merged.append(small._size)
        self.merged.append(large._size)
        self._unshelve(small)
        self._unshelve(large)
        colors, added = large._colors, small._colors
        if isinstance(colors, int) and colors != added:
            colors = large._colors = {colors: large._size}
        if not isinstance(colors, int):
            if isinstance(added, int):
                colors[added] = colors.get(added, 0) + small._size
            else:
                for color, count in added.items():
                    colors[color] = colors.get(color, 0) + count
        large._size += small._size
        small._into = self.owner[small._vertex] = large
        self._shelve(large)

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

    def _shelve(self, piece: Piece) -> None:
        shelves = self.shelves[piece._server]
        shelf = shelves.get(piece._size)
        if shelf is None:
            shelf = shelves[piece._size] = []
        piece._slot = len(shelf)
        shelf.append(piece)

    def _unshelve(self, piece: Piece) -> None:
        shelves = self.shelves[piece._server]
        shelf = shelves[piece._size]
        last = shelf.pop()
        if last is not piece:
            shelf[piece._slot] = last
            last._slot = piece._slot
        elif not shelf:
            del shelves[piece._size]
