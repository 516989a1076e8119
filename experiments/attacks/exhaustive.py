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
from .hunt import Hunt


def exhaust(hunt: Hunt, everything: Enumeration, count: int) -> bool:
    """False if the algorithm draws coins, since then no game is the worst.

    Each game is played from its start. Only OPT, which has no memory, is remembered.
    """
    arena = hunt.arena
    solver = Solver(hunt.rules.servers, hunt.rules.k, math.inf)
    known: dict[Any, int] = {}
    worst: tuple[Ratio, tuple[Edge, ...]] = Fraction(1), ()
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
                    worst = ratio, edges[:step]

    for edges in everything.games():
        if hunt.progress:
            hunt.progress("playing every game", arena.games, count)
        before = worst
        if arena.play(hunt.rules, partial(scoring, edges), arena.seed).saw_coins:
            return False
        hunt.expect(repeated)
        previous = edges
        if worst is not before:
            hunt.measure(hunt.rules, lambda *_, found=worst[1]: found, math.inf)
            arena.games -= 1  # it is the beginning of the game just counted
    return True
