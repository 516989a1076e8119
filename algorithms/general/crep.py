from fractions import Fraction
from random import Random

from ...game.errors import OutOfRange
from ...game.general.board import GeneralBoard
from ...game.general.players import GeneralAlgorithm
from ...opt.general.components import Components, Joined


class Crep(GeneralAlgorithm):
    """Put j components on one server once (j − 1)·α requests between them have been paid for.

    A component that would exceed k is dissolved into single vertices instead. Needs a capacity of
    (2 + η)k ≥ 2k + 1. Its ratio is at most 2k(3 + 4/η)·log₂k, up to an additive term, in the order
    move-first (Avin, Bienkowski, Loukas, Pacut and Schmid, 2019 manuscript).
    """

    deterministic = True

    def start(self, board: GeneralBoard, rng: Random) -> None:
        k = board.k
        if board.capacity <= 2 * k:
            raise OutOfRange(
                f"crep needs a capacity of at least 2k + 1 = {2 * k + 1}; got {board.capacity}. "
                f"The nearest valid: --epsilon {Fraction(k + 1, k)}"
            )
        self._components = Components(board.servers * k, k, board.alpha)
        # The servers that hold at most k. There always is one, since k is the mean.
        self._light = dict.fromkeys(range(board.servers))

    def serve(self, board: GeneralBoard, u: int, v: int) -> None:
        if board.server(u) != board.server(v):
            joined = self._components.count(u, v)
            if joined and len(joined.vertices) <= board.k:
                self._gather(board, joined)

    def _gather(self, board: GeneralBoard, joined: Joined) -> None:
        """Each component goes to the union of the larger ones, or both go to a light server."""
        vertices, (done, *sizes) = joined
        for size in sizes:
            host, origin = board.server(vertices[0]), board.server(vertices[done])
            if origin != host and board.load(host) + size > board.capacity:
                host = origin if origin in self._light else next(reversed(self._light))
                self._move(board, vertices[:done], host)
            self._move(board, vertices[done : done + size], host)
            done += size

    def _move(self, board: GeneralBoard, vertices: list[int], target: int) -> None:
        source = board.server(vertices[0])
        for vertex in vertices:
            board.move(vertex, target)
        for server in source, target:
            if board.load(server) <= board.k:
                self._light[server] = None
            else:
                self._light.pop(server, None)
