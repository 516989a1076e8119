"""What each kind of player may see and do."""

from collections.abc import Mapping
from fractions import Fraction
from itertools import chain, islice, repeat
from typing import NamedTuple, NoReturn

from ..support.values import as_int
from .errors import Foul
from .lookahead import Lookahead
from .piece import MOST_SHOWN, Piece, brief
from .rules import Rules
from .state import State


class Move(NamedTuple):
    """A piece that ended a step on another server, as it was before the step's merge."""

    vertex: int
    size: int
    source: int
    target: int


_MOVE, _NEW = repeat(Move), tuple.__new__  # mapped over tuples, they are a quicker `Move._make`


def checked_index(value: object, count: int, noun: str) -> int:
    number = as_int(value)
    if number is None or not 0 <= number < count:
        raise Foul(f"there is no {noun} {value!r}; they are the integers 0 to {count - 1}")
    return number


def absent(advice: str) -> property:
    """An attribute that only the other model's board has."""

    def refuse(board: object) -> NoReturn:
        raise AttributeError(advice)

    return property(refuse)


class AnyBoard:
    """The sizes of the game, which every board of either model shows."""

    __slots__ = ("_capacity", "_rules", "_servers", "_vertices")

    def __init__(self, rules: Rules) -> None:
        self._rules, self._servers, self._vertices = rules, rules.servers, rules.vertices
        self._capacity = rules.capacity

    @property
    def servers(self) -> int:
        return self._servers

    @property
    def k(self) -> int:
        return self._rules.k

    @property
    def capacity(self) -> int:
        return self._capacity

    @property
    def epsilon(self) -> Fraction:
        return self._rules.epsilon


class _Parameters(AnyBoard):
    __slots__ = ("_lookahead", "_state")
    server = vertices = alpha = requests = absent(
        "only the general model's board has server, vertices, alpha and requests; add --alpha N"
    )

    def __init__(self, state: State) -> None:
        super().__init__(state.rules)
        self._state = state
        self._lookahead: Lookahead | None = None

    @property
    def step(self) -> int:
        """How many edges have joined two pieces, counting the one that is being served."""
        return len(self._state.merged) // 2 + self._state.serving

    def can_join(self, u: int, v: int) -> bool | None:
        """Would the edge (u, v) keep the promise? True and False are proven.

        None, which an `if` takes for no, means that a search of fixed length could not decide.
        The answer depends on the pieces' sizes and not on where they are.
        """
        first, second, state = self._find(u), self._find(v), self._state
        if first is second:
            return True
        if self._lookahead is None:
            self._lookahead = Lookahead(state.rules, state.merged, state.packer)
        return self._lookahead.allows(first._size, second._size)

    def __repr__(self) -> str:
        pieces = self._vertices - len(self._state.merged) // 2
        return (
            f"{type(self).__name__}(servers={self._servers}, k={self.k}, "
            f"capacity={self._capacity}, step={self.step}, pieces={pieces})"
        )

    def _find(self, vertex: int) -> Piece:
        if type(vertex) is not int or not 0 <= vertex < self._vertices:
            vertex = checked_index(vertex, self._vertices, "vertex")
        return self._state.find(vertex)


class BoardView(_Parameters):
    """The board as an adaptive adversary sees it: everything, but it cannot move a piece."""

    __slots__ = ()

    @property
    def cost(self) -> int:
        """What the algorithm has paid for the steps completed so far."""
        return self._state.cost

    @property
    def last_moves(self) -> tuple[Move, ...]:
        """The algorithm's answer to the last edge."""
        moves = self._state.last_moves
        return tuple(map(_NEW, _MOVE, moves)) if moves else ()

    def load(self, server: int) -> int:
        if type(server) is not int or not 0 <= server < self._servers:
            server = checked_index(server, self._servers, "server")
        return self._state.loads[server]

    def piece(self, vertex: int) -> Piece:
        if type(vertex) is not int or not 0 <= vertex < self._vertices:
            vertex = checked_index(vertex, self._vertices, "vertex")
        piece = self._state.owner[vertex]
        return piece if piece._into is None else self._state.find(vertex)

    def pieces(
        self, server: int, *, size: int | None = None, limit: int | None = None
    ) -> list[Piece]:
        """A new list of the server's pieces; if given, only of `size`, and at most `limit`."""
        if type(server) is not int or not 0 <= server < self._servers:
            server = checked_index(server, self._servers, "server")
        shelves = self._state.shelves[server]
        found = chain.from_iterable(shelves.values()) if size is None else shelves.get(size, ())
        listed = list(islice(found, limit))
        self._state.listed += len(listed)
        return listed

    def sizes(self, server: int) -> dict[int, int]:
        """A new dict from each size to the number of such pieces on the server."""
        if type(server) is not int or not 0 <= server < self._servers:
            server = checked_index(server, self._servers, "server")
        return {size: len(shelf) for size, shelf in self._state.shelves[server].items()}

    def __repr__(self) -> str:
        lines = [f"{super().__repr__()[:-1]}, cost={self.cost})"]
        for server in range(min(self._servers, MOST_SHOWN)):
            sizes = brief(sorted(self.sizes(server).items(), reverse=True))
            lines.append(f"  server {server}: load {self.load(server)}, pieces by size {sizes}")
        if rest := self._state.loads[MOST_SHOWN:]:
            lines.append(f"  … {len(rest)} more, with loads from {min(rest)} to {max(rest)}")
        return "\n".join(lines)


class Board(BoardView):
    """The board as the algorithm sees it."""

    __slots__ = ()

    @property
    def last_moves(self) -> tuple[Move, ...]:
        """Its answer in the last step. Edges that join nothing are in no trace, so stay hidden."""
        return tuple(map(_NEW, _MOVE, self._state.last_step))

    def move(self, piece: Piece, server: int) -> None:
        """Move a whole piece. Only where pieces are when `serve` returns is checked and charged."""
        state = self._state
        if not state.serving:
            raise Foul("pieces can be moved only while serve() answers an edge")
        if type(piece) is not Piece:
            raise Foul(f"move() takes a piece, such as board.piece(vertex); got {piece!r}")
        if piece._vertex >= self._vertices or state.owner[piece._vertex] is not piece:
            raise Foul(
                f"{piece!r} was merged into a larger piece, or is not of this game; "
                f"use board.piece({piece._vertex})"
            )
        if type(server) is not int or not 0 <= server < self._servers:
            server = checked_index(server, self._servers, "server")
        if server != piece._server:
            state.move(piece, server)


def hidden(*_: object, **__: object) -> NoReturn:
    raise Foul("an oblivious adversary cannot see placements; remove @oblivious to adapt to them")


class BlindPiece:
    """A piece without its server."""

    __slots__ = ("_piece",)
    server = property(hidden)

    def __init__(self, piece: Piece) -> None:
        self._piece = piece

    @property
    def size(self) -> int:
        return self._piece.size

    @property
    def vertex(self) -> int:
        return self._piece.vertex

    @property
    def colors(self) -> Mapping[int, int]:
        return self._piece.colors

    def __eq__(self, other: object) -> bool:
        return isinstance(other, BlindPiece) and other._piece is self._piece

    def __hash__(self) -> int:
        return hash(self._piece)

    def __repr__(self) -> str:
        colors = brief(sorted(self.colors.items()))
        return f"BlindPiece(vertex={self.vertex}, size={self.size}, colors={colors})"


class BlindView(_Parameters):
    """The board as an oblivious adversary sees it: nothing that depends on the algorithm."""

    __slots__ = ()
    cost = last_moves = property(hidden)
    load = pieces = sizes = hidden

    def piece(self, vertex: int) -> BlindPiece:
        return BlindPiece(self._find(vertex))
