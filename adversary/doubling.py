"""The adaptive lower bound of Section 7.1."""

from collections import Counter, defaultdict
from collections.abc import Generator, Iterable, Iterator
from random import Random
from typing import Any, Literal

from ..game.board import BoardView, Move
from ..game.players import Edge
from .endgame import SPECIAL_COLORS, final_merges, join, special_piece
from .ranges import need_room


def doubling(
    board: BoardView, rng: Random, chase: Literal["lowest", "most"] = "lowest"
) -> Generator[Edge, None, dict[str, Any]]:
    """Chase the color that the algorithm has split, doubling its pieces each round (Theorem 23).

    Adaptive. Needs ℓ ≥ 3 and k ≥ 8e, where e is the slack rounded up to a power of two.
    OPT is 8e or 12e. Among the deficient colors it chases the `lowest`, or the one with the `most`
    vertices away, which a cheap bait cannot distract.
    """
    construction = _Construction(board, need_room("doubling", board, lambda e: 8 * e), chase)
    for edge in construction.edges():
        yield edge
        if moves := board.last_moves:
            construction.observe(moves)
    (last,) = construction.unfinished
    return {"e": construction.e, "last_color": last, "rounds": construction.rounds}


class _Color:
    """The small pieces of one color, each known by its `Piece.vertex`."""

    def __init__(self, color: int, k: int, e: int) -> None:
        self.size = 1
        self.first = color * k + 2 * e  # the vertices before it make the color's large piece
        self.pieces = list(range(self.first, (color + 1) * k))
        self.leftover: list[int] = []  # at most one piece, smaller than the others
        self.volume_on = defaultdict(int, {color: k - 2 * e})


class _Construction:
    def __init__(self, board: BoardView, e: int, chase: str) -> None:
        self.board, self.k, self.e, self.chase = board, board.k, e, chase
        self.unfinished = {color: _Color(color, board.k, e) for color in range(board.servers)}
        self.deficient: dict[int, int] = {}  # with the volume that is away
        self.stirred: set[int] = set()  # colors that have moved since they were last judged
        # By server, the pieces that the present round has yet to pair.
        self.waiting: dict[int, dict[int, None]] = defaultdict(dict)
        self.rounds: list[dict[str, int]] = []

    def observe(self, moves: Iterable[Move]) -> None:
        waiting = self.waiting
        for vertex, size, source, target in moves:
            color = vertex // self.k
            if color in self.unfinished:
                self.stirred.add(color)
                small = self.unfinished[color]
                if vertex >= small.first:
                    small.volume_on[source] -= size
                    small.volume_on[target] += size
                    if source in waiting and vertex in waiting[source]:
                        del waiting[source][vertex]
                        if not waiting[source]:
                            del waiting[source]
                        waiting[target][vertex] = None

    def edges(self) -> Iterator[Edge]:
        k, e = self.k, self.e
        for color in self.unfinished:
            yield from join(range(color * k, color * k + 2 * e))
        yield from special_piece(k)

        # The paper stops unless two colors are deficient, which lets an algorithm end the game.
        while len(self.unfinished) > 1:
            color = self._deficient_color()
            small = self.unfinished[color]
            size, before = small.size, self.board.cost
            if size < e:
                yield from self._double(small)
            if small.size >= e:
                del self.unfinished[color]
                yield from join(self._large(color) + small.pieces + small.leftover)
            if size < e:
                self.rounds.append({"color": color, "size": size, "cost": self.board.cost - before})

        ((last, small),) = self.unfinished.items()
        pieces = small.pieces + small.leftover + self._large(last)
        yield from final_merges(last, pieces, 2 * e // small.size, k)

    def _large(self, color: int) -> list[int]:
        return [] if color in SPECIAL_COLORS else [color * self.k]

    def _deficient_color(self) -> int:
        """The unfinished deficient color to chase. Lemma 24 says that there is one."""
        # A move of the special piece concerns three colors, but names only one.
        for color in self.stirred.union(SPECIAL_COLORS).intersection(self.unfinished):
            small = Counter(self.unfinished[color].volume_on)
            everything = small + Counter({self.board.piece(color * self.k).server: 2 * self.e})
            main = max(everything, key=lambda server: (everything[server], -server))
            self.deficient[color] = small.total() - small[main]
        self.stirred.clear()
        self.deficient = {
            c: away for c, away in self.deficient.items() if away >= self.e and c in self.unfinished
        }
        if self.chase == "most":
            return min(self.deficient, key=lambda color: (-self.deficient[color], color))
        return min(self.deficient)

    def _double(self, small: _Color) -> Iterator[Edge]:
        piece, waiting = self.board.piece, self.waiting
        for vertex in small.pieces:
            waiting[piece(vertex).server][vertex] = None
        fullest = max(waiting, key=lambda server: (len(waiting[server]), -server))
        doubled = []
        for _ in range(len(small.pieces) // 2):
            # Pair across servers while that is possible, drawing on the fullest while it lasts.
            server = fullest if fullest in waiting else next(iter(waiting))
            v = self._take(server)
            for other in waiting:
                if other != server:
                    break
            u = self._take(other)
            yield u, v
            doubled.append(v)  # of two equal pieces, the second lives on
        if waiting:
            odd = self._take(next(iter(waiting)))
            yield from join([odd, *small.leftover])
            small.leftover = [piece(odd).vertex]
        small.pieces = doubled
        small.size *= 2

    def _take(self, server: int) -> int:
        pieces = self.waiting[server]
        vertex, _ = pieces.popitem()
        if not pieces:
            del self.waiting[server]
        return vertex
