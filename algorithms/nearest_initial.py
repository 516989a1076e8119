from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import Any

from ..game.board import Board
from ..game.piece import Piece
from ..game.players import Algorithm
from ..opt.budget import Budget
from ..opt.offline.nearest import NODES, nearest
from ..opt.offline.problem import Kind, Problem
from ..opt.packing.fit import PROMISE_WORK
from .room import make_room

_Colors = tuple[tuple[int, int], ...]


class NearestInitial(Algorithm):
    """When an edge joins two servers, move to the exact packing nearest the initial placement.

    Pacut, Parham and Schmid's perfect partition learner. It uses no slack. Its ratio is at most
    2(kℓ − 1) if `unproven_steps` is 0, since each step joins two packings that cost at most OPT.
    """

    deterministic = True

    def __init__(self) -> None:
        self._repackings = self._unproven = 0

    def serve(self, board: Board, small: Piece, large: Piece) -> None:
        if small.server != large.server:
            self._repack(board, small, large)

    def report(self) -> Mapping[str, Any]:
        return {"repackings": self._repackings, "unproven_steps": self._unproven}

    def _repack(self, board: Board, small: Piece, large: Piece) -> None:
        groups: dict[_Colors, list[Piece]] = defaultdict(list)
        for server in range(board.servers):
            for piece in board.pieces(server):
                if piece is not small and piece is not large:
                    groups[tuple(sorted(piece.colors.items()))].append(piece)
        singles = [groups.pop(((color, 1),), []) for color in range(board.servers)]
        groups[tuple(sorted((Counter(small.colors) + Counter(large.colors)).items()))].append(large)
        ordered = sorted(groups.items())
        kinds = [Kind(sum(n for _, n in colors), dict(colors), len(ps)) for colors, ps in ordered]
        problem = Problem(board.k, kinds, [len(own) for own in singles])

        solution = nearest(problem, Budget(PROMISE_WORK), NODES)
        self._repackings += 1
        self._unproven += not solution.exact
        if solution.plan is None:
            make_room(board, small, large)
            return
        for (_, pieces), places in zip(ordered, solution.plan, strict=True):
            _distribute(board, pieces, places)
        board.move(small, large.server)
        rooms = problem.rooms(solution.plan)
        at_home = [min(room, len(own)) for room, own in zip(rooms, singles, strict=True)]
        strays = []
        for color, own in enumerate(singles):
            own.sort(key=lambda piece: piece.server != color)
            strays += own[at_home[color] :]
            _distribute(board, own[: at_home[color]], Counter({color: at_home[color]}))
        gaps = Counter({server: rooms[server] - at_home[server] for server in range(board.servers)})
        _distribute(board, strays, gaps)


def _distribute(board: Board, pieces: list[Piece], places: Counter[int]) -> None:
    """Fill these places with interchangeable pieces, moving as few as possible."""
    free, leaving = places.copy(), []
    for piece in pieces:
        if free[piece.server] > 0:
            free[piece.server] -= 1
        else:
            leaving.append(piece)
    for piece, server in zip(leaving, free.elements(), strict=True):
        board.move(piece, server)
