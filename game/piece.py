"""A connected component, as players see it."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType

MOST_SHOWN = 8


def brief(counts: Sequence[tuple[int, int]]) -> str:
    """Pairs written as a dict, but only the first few."""
    shown = [f"{key}: {count}" for key, count in counts[:MOST_SHOWN]]
    if len(counts) > MOST_SHOWN:
        shown.append(f"… {len(counts) - MOST_SHOWN} more")
    return "{" + ", ".join(shown) + "}"


class Piece:
    """A connected component. It is read-only, and stays the same object while it grows.

    The smaller piece of a merge ceases to exist: ask `board.piece(vertex)` for the merged one.
    """

    __slots__ = ("_colors", "_into", "_server", "_size", "_slot", "_vertex")

    def __init__(self, vertex: int, color: int, slot: int) -> None:
        self._vertex = vertex
        self._size = 1
        self._server = color
        # Most pieces have one color, and a dict each would triple the memory of a game.
        self._colors: int | dict[int, int] = color
        self._slot = slot
        self._into: Piece | None = None

    @property
    def size(self) -> int:
        return self._size

    @property
    def server(self) -> int:
        return self._server

    @property
    def vertex(self) -> int:
        """One member, the same for as long as the piece exists."""
        return self._vertex

    @property
    def colors(self) -> Mapping[int, int]:
        """How many vertices of each color the piece holds. Read it anew after a merge."""
        colors = self._colors
        return MappingProxyType({colors: self._size} if isinstance(colors, int) else colors)

    def __hash__(self) -> int:
        # Hashing by address would let the order of a player's sets differ from run to run.
        return self._vertex

    def __repr__(self) -> str:
        where = f"server={self._server}" if self._into is None else "merged"
        colors = brief(sorted(self.colors.items()))
        return f"Piece(vertex={self._vertex}, size={self._size}, {where}, colors={colors})"
