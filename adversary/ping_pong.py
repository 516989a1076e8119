from collections.abc import Iterator
from random import Random

from ..game.board import BoardView
from ..game.players import Edge, Traits
from .endgame import join
from .ranges import changed, need_servers, refusal


@Traits(narrow=True)
def ping_pong(board: BoardView, rng: Random, m: int = 1, v: int | None = None) -> Iterator[Edge]:
    """Make a ball of v vertices the lightest thing to evict, and fill whichever server it is on.

    Adaptive. Needs ℓ ≥ 2, k ≥ 4m and 2m ≤ v ≤ k/2. OPT is at most 4m. It hurts most where v is
    one more than the room that the algorithm leaves on two servers, by default twice the slack.
    """
    k = max(4, board.k)
    valid_m = min(max(m, 1), k // 4)
    valid_v = None if v is None else min(max(v, 2 * valid_m), k // 2)
    if (options := changed(m=(m, valid_m), v=(v, valid_v))) or k > board.k:
        got = f"m = {m}{'' if v is None else f', v = {v}'} and k = {board.k}"
        problem = f"needs 1 ≤ m ≤ k/4 and 2m ≤ v ≤ k/2; got {got}"
        raise refusal("ping-pong", board, 2, problem, [{"-k": k, **options}])
    need_servers("ping-pong", board, 2)
    v = max(2 * m, min(2 * (board.capacity - k) + 1, k // 2)) if v is None else v
    for color in range(2, board.servers):  # so that the ball finds no refuge
        yield from join(range(color * k, (color + 1) * k))
    p, q, ball = k, 0, 2 * m
    yield from join(range(p, p + m))
    yield from join(range(q, q + 2 * m))
    yield from join([*range(ball, ball + v - m), *range(p + m, p + 2 * m)])
    food = {p: list(range(v + m, k)), q: list(range(k + 2 * m, 2 * k))}
    while hungry := [board.piece(seed) for seed in food if food[seed]]:
        fed = min(hungry, key=lambda piece: piece.size)
        if fed.size > v:
            fed = next((x for x in hungry if x.server == board.piece(ball).server), fed)
        seed = p if fed is board.piece(p) else q
        yield food[seed].pop(), seed
