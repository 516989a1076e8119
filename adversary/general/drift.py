from collections.abc import Generator
from fractions import Fraction
from random import Random
from typing import Any

from ...game.errors import OutOfRange
from ...game.general.board import GeneralBlindView
from ...game.players import Edge, Traits, oblivious


@oblivious
@Traits(draws=True, magnifiable=False, choices=lambda rules: {"period": [20, 2000]})
def drift(
    board: GeneralBlindView, rng: Random, period: int = 200, noise: Fraction = Fraction(1, 20)
) -> Generator[Edge, None, dict[str, Any]]:
    """Random requests inside ℓ hidden groups of k vertices, which change slowly.

    Oblivious, and plays at every size. After every `period` requests, two random vertices trade
    places, so each takes part in about that many requests between its changes. With probability
    `noise`, a request is between any two vertices. It has no floor: it stands in for real traffic.
    """
    if period < 1 or not 0 <= noise <= 1:
        raise OutOfRange(
            f"drift needs period ≥ 1 and 0 ≤ noise ≤ 1; got period = {period} and noise = {noise}. "
            f"The nearest valid: period={max(period, 1)},noise={min(max(noise, 0), 1)}"
        )
    k, vertices, draw, noisy = board.k, board.servers * board.k, rng.random, float(noise)
    seated = list(range(vertices))  # group g has the k seats from gk
    rng.shuffle(seated)
    # Its own schedule keeps group g on server g.
    schedule = [(1, v, seat // k) for seat, v in enumerate(seated) if seat // k != v // k]

    def two_seats(span: int) -> Edge:
        """In one block of `span` seats. They differ, unless the block has only one."""
        seat = int(draw() * vertices)
        return seat, seat - seat % span + (seat + 1 + int(draw() * (span - 1))) % span

    for step in range(1, board.requests + 1):
        a, b = two_seats(vertices if draw() < noisy else k)
        yield seated[a], seated[b]
        if step % period == 0:
            a, b = two_seats(vertices)
            seated[a], seated[b] = seated[b], seated[a]
            if a // k != b // k:
                schedule += (step + 1, seated[a], a // k), (step + 1, seated[b], b // k)
    return {"schedule": schedule}
