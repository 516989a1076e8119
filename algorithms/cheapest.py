from collections.abc import Mapping
from typing import Any

from ..game.board import Board
from ..game.piece import Piece
from ..game.players import Algorithm
from ..opt.offline.nearest import NODES, nearest
from ..opt.packing.fit import PROMISE_WORK
from ..opt.packing.subsets import volume
from ..support.budget import Budget
from .layout import Layout, other_sizes
from .room import evict, excess, lightest, make_room


class Cheapest(Algorithm):
    """The fewest moves from the present placement, at each step.

    Legal on every game that keeps the promise, ε = 0 included. No ratio is claimed. A step whose
    integer program hits its work limit takes the best answer found, and counts in `unproven_steps`.
    """

    deterministic = True

    def __init__(self) -> None:
        self._solver_calls = self._unproven = 0

    def serve(self, board: Board, small: Piece, large: Piece) -> None:
        if small.server == large.server:
            return
        if board.load(large.server) + small.size <= board.capacity:
            board.move(small, large.server)
        elif not _evict_least(board, small, large):
            self._solver_calls += 1
            layout = Layout(board, range(board.servers), (small, large))
            solution = nearest(layout.problem, Budget(PROMISE_WORK), NODES)
            self._unproven += not solution.exact
            if solution.plan is None:
                make_room(board, small, large)
            else:
                layout.carry_out(solution.plan)

    def report(self) -> Mapping[str, Any]:
        return {"solver_calls": self._solver_calls, "unproven_steps": self._unproven}


def _evict_least(board: Board, small: Piece, large: Piece) -> bool:
    """Serve the edge if a plain eviction meets the lower bound, and say whether it did.

    Wherever the pair meets, the pieces that come must move, and so must at least the lightest
    subset that clears the excess there.
    """
    pair, both = (small, large), small.size + large.size
    options = [_meeting(board, pair, server) for server in (large.server, small.server)]
    if min(cost for cost, _, _ in options) >= both:
        others = (s for s in range(board.servers) if s not in (small.server, large.server))
        options += [_meeting(board, pair, server) for server in others]
    least = min(cost for cost, _, _ in options)

    origins = small.server, large.server
    for cost, server, evicted in options:
        if cost == least and evicted is not None:
            for piece in pair:
                board.move(piece, server)
            if evict(board, evicted, server, origins[origins[0] == server], pair):
                return True
            for piece, origin in zip(pair, origins, strict=True):
                board.move(piece, origin)
    return False


def _meeting(
    board: Board, pair: tuple[Piece, Piece], server: int
) -> tuple[float, int, Mapping[int, int] | None]:
    coming = sum(piece.size for piece in pair if piece.server != server)
    needed = excess(board, server) + coming
    evicted = lightest(other_sizes(board, server, pair), needed) if needed > 0 else {}
    return (float("inf") if evicted is None else coming + volume(evicted)), server, evicted
