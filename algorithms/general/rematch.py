from collections import Counter
from random import Random

from ...game.errors import OutOfRange
from ...game.general.board import GeneralBoard
from ...game.general.players import GeneralAlgorithm


class Rematch(GeneralAlgorithm):
    """At a pair's α-th paid request, swap it together, and start its count again.

    Needs k = 2, and uses no slack. Strictly 6-competitive in the order pay-first (Pacut, Parham
    and Schmid, 2020 draft).
    """

    deterministic = True

    def start(self, board: GeneralBoard, rng: Random) -> None:
        if board.k != 2:
            raise OutOfRange(f"rematch needs k = 2; got k = {board.k}. The nearest valid: -k 2")
        self._paid: Counter[tuple[int, int]] = Counter()

    def serve(self, board: GeneralBoard, u: int, v: int) -> None:
        source, target = board.server(u), board.server(v)
        if source == target:
            return
        pair = min(u, v), max(u, v)
        self._paid[pair] += 1
        if self._paid[pair] == board.alpha:
            del self._paid[pair]
            (other,) = set(board.vertices(target)) - {v}
            board.move(u, target)
            board.move(other, source)
