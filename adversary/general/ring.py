from collections.abc import Generator
from fractions import Fraction
from random import Random
from typing import Any

from ...game.general.board import GeneralView
from ...game.general.rules import GeneralRules, Order
from ...game.players import Edge, Traits
from ..ranges import need_servers, refusal
from .cuts import CutEdges


@Traits(magnifiable=False)
def ring(board: GeneralView, rng: Random) -> Generator[Edge, None, dict[str, Any]]:
    """Put all vertices on a ring, and always request an edge of it that the algorithm cuts.

    Adaptive. Needs ℓ ≥ 2, and a capacity below ℓk. Every legal algorithm has a ratio that tends to
    at least k as the game grows long (Avin, Bienkowski, Loukas, Pacut and Schmid, 2019 manuscript).
    """
    k, vertices = board.k, board.servers * board.k
    if board.capacity >= max(2, board.servers) * k:
        problem = f"needs a capacity below ℓk = {vertices}; got {board.capacity}"
        fixes = (
            {"-l": board.capacity // k + 1},
            {"--epsilon": max(1, board.servers - 1) - Fraction(1, k)},
        )
        raise refusal("ring", board, 2, problem, fixes)
    need_servers("ring", board, 2)

    cuts = CutEdges(board)
    for vertex in range(vertices):
        cuts.add(((vertex - 1) % vertices, vertex))
    # What each rotation pays. Rotation r cuts the edges that end at r, r + k, r + 2k, …
    costs = [board.alpha * board.servers * min(r, k - r) for r in range(k)]
    costs[0] -= board.order is Order.PAY_FIRST  # the others pay for the first request too
    for _ in range(board.requests):
        edge = cuts.latest()
        assert edge is not None  # no server holds the whole ring
        costs[edge[1] % k] += 1
        yield edge

    best = costs.index(min(costs))
    shift = best if 2 * best <= k else best - k
    placed = ((vertex, (vertex - shift) % vertices // k) for vertex in range(vertices))
    return {"schedule": [(1, vertex, server) for vertex, server in placed if server != vertex // k]}


def ring_floor(rules: GeneralRules, requests: int) -> Fraction:
    """The ratio that no legal algorithm beats. docs/proofs/ring.md has the proof."""
    moves = rules.servers * (rules.k**2 // 4)
    first_request = rules.k - 1 if rules.order is Order.PAY_FIRST else 0
    return Fraction(rules.k * requests, requests + rules.alpha * moves + first_request)
