"""The worst of all games, at sizes where they can be listed."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from random import Random
from typing import Any

from ....adversary.search.enumeration import Enumeration
from ....game.board import BoardView
from ....game.players import Edge
from ....opt.offline.optimum import Solver
from ....play.ratios import Ratio, ratio_of
from .state import AttackState


def exhaust(state: AttackState, everything: Enumeration, count: int) -> bool:
    """False if the algorithm draws coins, since then no game is the worst.

    Each game is played from its start. Only OPT, which has no memory, is remembered.
    """
    trials = state.trials
    solver = Solver(state.rules.servers, state.rules.k, math.inf)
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
        if state.progress:
            state.progress("playing every game", trials.games, count)
        before = worst
        if trials.play(state.rules, partial(scoring, edges), trials.seed).drew_coins:
            return False
        state.expect(repeated)
        previous = edges
        if worst is not before:
            state.measure(state.rules, lambda *_, found=worst[1]: found, math.inf)
            trials.games -= 1  # it is the beginning of the game just counted
    return True
