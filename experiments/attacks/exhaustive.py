"""The worst of all games, at sizes where they can be listed."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any

from ...adversary.search.enumeration import Enumeration
from ...game.board import BoardView
from ...game.players import Edge
from ...opt.offline.optimum import Solver
from ...play.ratios import Ratio, ratio_of
from .arena import Arena, Found


def exhaust(arena: Arena, everything: Enumeration) -> Found | None:
    """Each game is played from its start. Only OPT, which has no memory, is remembered."""
    solver = Solver(arena.rules.servers, arena.rules.k, math.inf)
    known: dict[Any, int] = {}
    worst: tuple[Ratio, Found] = Fraction(1), ((), 0)
    previous: tuple[Edge, ...] = ()
    answers: dict[int, object] = {}
    repeated = True

    def scoring(edges: tuple[Edge, ...], board: BoardView, rng: Random) -> Iterator[Edge]:
        nonlocal worst, repeated
        for step, edge in enumerate(edges, 1):
            yield edge
            if edges[:step] == previous[:step]:
                repeated &= answers[step] == board.last_moves
                continue
            answers[step] = board.last_moves
            # Stopping after a free step is no better than before it, since OPT never falls.
            if board.last_moves:
                pieces = [p for server in range(board.servers) for p in board.pieces(server)]
                key = tuple(sorted(tuple(sorted(piece.colors.items())) for piece in pieces))
                if key not in known:
                    known[key] = solver.optimum(pieces).lower
                if (ratio := ratio_of(board.cost, known[key])) > worst[0]:
                    worst = ratio, (edges[:step], board.cost)

    for edges in everything.games():
        arena.play(partial(scoring, edges), arena.seed)
        arena.expect(repeated)
        previous = edges
        if arena.random:
            return None
    return worst[1]
