"""Translate between the board, while two pieces are about to merge, and a packing problem."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ..game.board import Board
from ..game.piece import Piece
from ..opt.offline.problem import Kind, Plan, Problem


class Transfer(NamedTuple):
    source: int
    target: int
    size: int
    number: int


def other_sizes(board: Board, server: int, pair: Sequence[Piece]) -> dict[int, int]:
    sizes = board.sizes(server)
    for piece in pair:
        if piece.server == server:
            sizes[piece.size] -= 1
    return sizes


def candidates(
    board: Board, server: int, size: int, number: int, pair: Sequence[Piece]
) -> list[Piece]:
    """At least `number` pieces of this size other than `pair`. They are taken from the end."""
    pieces = board.pieces(server, size=size, limit=number + 2)
    for piece in pair:
        if piece in pieces:
            pieces.remove(piece)
    return pieces


def transfer(board: Board, transfers: Sequence[Transfer], pair: Sequence[Piece]) -> None:
    """Move pieces other than `pair`. All are chosen first, so that none is moved twice."""
    wanted: dict[tuple[int, int], int] = defaultdict(int)
    for source, _, size, number in transfers:
        wanted[source, size] += number
    stock = {lot: candidates(board, *lot, number, pair) for lot, number in wanted.items()}
    for source, target, size, number in transfers:
        for _ in range(number):
            board.move(stock[source, size].pop(), target)


class Layout:
    """The present placement on some servers, as a problem in which `pair` is already one piece."""

    def __init__(self, board: Board, servers: Sequence[int], pair: tuple[Piece, Piece]) -> None:
        self.board, self.servers, self.pair = board, servers, pair
        stays: Counter[int] = Counter()
        for piece in pair:
            stays[servers.index(piece.server)] += piece.size
        kinds, singles = [Kind(stays.total(), stays, 1)], []
        for index, server in enumerate(servers):
            sizes = other_sizes(board, server, pair)
            singles.append(sizes.pop(1, 0))
            kinds += [Kind(size, {index: size}, n) for size, n in sorted(sizes.items()) if n]
        self.problem = Problem(board.capacity, kinds, singles)

    def carry_out(self, plan: Plan) -> None:
        moves = [(source, target, 1, n) for source, target, n in self.problem.spill(plan)]
        for kind, places in zip(self.problem.kinds[1:], plan[1:], strict=True):
            (source,) = kind.stays
            moves += [(source, target, kind.size, n) for target, n in places.items()]
        real = self.servers
        transfers = [Transfer(real[a], real[b], size, n) for a, b, size, n in moves if a != b]
        transfer(self.board, transfers, self.pair)
        (target,) = plan[0].elements()
        for piece in self.pair:
            self.board.move(piece, real[target])
