"""Move to the packing nearest the initial placement."""

from collections import Counter, defaultdict

from ..game.board import Board
from ..game.piece import Piece
from ..opt.offline.problem import Kind, Problem
from .nearest_plan import nearest_plan
from .room import make_room

_Colors = tuple[tuple[int, int], ...]
_ByColor = list[list[Piece]]


def repack(board: Board, small: Piece, large: Piece) -> bool:
    """Move every piece to where OPT would put it if the game ended with this edge.

    Call it from `serve`, with its two pieces. Each server then holds exactly k vertices. The
    search has a fixed limit on its work, so this gives whether the packing is proven to be the
    nearest. If it finds none at all, it calls `make_room`, so the answer is always legal.
    """
    if not (isinstance(small, Piece) and isinstance(large, Piece)) or small is large:
        raise TypeError("repack takes the board and the two pieces that serve was given")
    groups = _groups(board, small, large)
    home, away = _singles(board, small, large)
    kinds = [Kind(sum(n for _, n in colors), dict(colors), len(ps)) for colors, ps in groups]
    singles = [len(here) + len(there) for here, there in zip(home, away, strict=True)]
    problem = Problem(board.k, kinds, singles)

    plan, exact = nearest_plan(problem)
    if plan is None:
        make_room(board, small, large)
        return False
    for (_, pieces), places in zip(groups, plan, strict=True):
        _distribute(board, pieces, places)
    board.move(small, large.server)
    # Single vertices stay at home or return there while there is room. The rest fill the gaps.
    strays, gaps = [], Counter[int]()
    for color, room in enumerate(problem.rooms(plan)):
        own = home[color] + away[color]
        for piece in own[len(home[color]) : room]:
            board.move(piece, color)
        strays += own[room:]
        gaps[color] = max(0, room - len(own))
    _distribute(board, strays, gaps)
    return exact


def _groups(board: Board, small: Piece, large: Piece) -> list[tuple[_Colors, list[Piece]]]:
    """The pieces of two or more vertices, by their colors. `large` stands for the merged pair."""
    groups: dict[_Colors, list[Piece]] = defaultdict(list)
    for server in range(board.servers):
        for size in board.sizes(server):
            for piece in board.pieces(server, size=size) if size > 1 else ():
                if piece is not small and piece is not large:
                    groups[tuple(sorted(piece.colors.items()))].append(piece)
    groups[tuple(sorted((Counter(small.colors) + Counter(large.colors)).items()))].append(large)
    return sorted(groups.items())


def _singles(board: Board, small: Piece, large: Piece) -> tuple[_ByColor, _ByColor]:
    """The other single vertices: those on their own server, and those elsewhere."""
    k, servers = board.k, range(board.servers)
    home: _ByColor = [[] for _ in servers]
    away: _ByColor = [[] for _ in servers]
    for server in servers:
        for piece in board.pieces(server, size=1):
            if piece is not small and piece is not large:
                color = piece.vertex // k
                (home if color == server else away)[color].append(piece)
    return home, away


def _distribute(board: Board, pieces: list[Piece], places: Counter[int]) -> None:
    """Fill these places with interchangeable pieces, moving as few as possible."""
    free, leaving = dict(places), []
    for piece in pieces:
        if free.get(server := piece.server):
            free[server] -= 1
        else:
            leaving.append(piece)
    if leaving:
        for piece, server in zip(leaving, Counter(free).elements(), strict=True):
            board.move(piece, server)
