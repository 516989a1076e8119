from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from fractions import Fraction
from random import Random
from typing import Any

from ...game.board import Board, BoardView
from ...game.errors import Foul, Rule
from ...game.general.board import GeneralBoard, GeneralView
from ...game.general.players import GeneralAlgorithm
from ...game.piece import Piece
from ...game.players import AnyAlgorithm
from ...game.rules import Rules
from ...game.state import State
from ...opt.offline.optimum import Solver
from ...opt.packing.running import RunningPacking


class Phases(GeneralAlgorithm):
    """Give a learning algorithm, `inner`, an edge after α paid requests between two pieces.

    When an edge would break the promise, even the loads out to k, and start a new phase with a new
    `inner`. Further options go to `inner`. Legal wherever that is, and deterministic if that is.
    No ratio is proved. After the O(k²ℓ²) algorithm of Avin, Bienkowski, Loukas, Pacut and Schmid
    (2019 manuscript), which counts for each pair of vertices.
    """

    def __init__(self, make_inner: Callable[[], AnyAlgorithm], name: str) -> None:
        self._make_inner, self._name = make_inner, name
        self._inner = make_inner()
        self.deterministic = self._inner.deterministic

    def supports(self, servers: int, k: int, epsilon: Fraction) -> bool:
        return self._inner.supports(servers, k, epsilon)

    def start(self, board: GeneralBoard, rng: Random) -> None:
        self._rng, self._phases = rng, 0
        self._begin_phase(board)

    def _begin_phase(self, board: GeneralBoard) -> None:
        """The inner game numbers the vertices anew, so that each one's color is its server."""
        servers, k = board.servers, board.k
        self._phases += 1
        order = [vertex for server in range(servers) for vertex in board.vertices(server)]
        self._number = {vertex: number for number, vertex in enumerate(order)}
        self._state = State(Rules(servers, k, board.epsilon), Solver(servers, k))
        self._board, self._packing = Board(self._state), RunningPacking(servers, k)
        # Both by the inner game's vertex that names a piece.
        self._members = [[vertex] for vertex in order]
        self._paid: defaultdict[int, Counter[int]] = defaultdict(Counter)
        self._ask(self._inner.start, self._rng)

    def serve(self, board: GeneralBoard, u: int, v: int) -> None:
        if board.server(u) == board.server(v) or board.k == 1:  # at k = 1, no edge can be kept
            return
        small, large = self._piece(u), self._piece(v)
        a, b, paid = small.vertex, large.vertex, self._paid
        paid[a][b] = paid[b][a] = count = paid[a][b] + 1
        if count < board.alpha:
            return
        if small.size > large.size:
            small, large = large, small
        if self._packing.merge(small.size, large.size):
            self._pass_on(board, small, large)
            self._merge(small, large)
        else:
            self._even_out(board)
            self._inner = self._make_inner()
            self._begin_phase(board)

    def _piece(self, vertex: int) -> Piece:
        return self._state.find(self._number[vertex])

    def _pass_on(self, board: GeneralBoard, small: Piece, large: Piece) -> None:
        """Have the inner algorithm serve the edge, check its answer, and make its moves."""
        state = self._state
        state.serving = True
        self._ask(self._inner.serve, small, large)
        state.serving = False
        moves = state.close_step()
        if small.server != large.server:
            apart = f"size {small.size} on server {small.server} and size {large.size}"
            reason = f"the pieces of its edge are still apart: {apart} on server {large.server}"
            raise self._blame(reason, Rule.TOGETHER)
        for piece, _, _, target in moves:
            if (load := state.loads[target]) > board.capacity:
                reason = f"server {target} holds {load} vertices; its capacity is {board.capacity}"
                raise self._blame(reason, Rule.CAPACITY)
            for vertex in self._members[piece]:
                board.move(vertex, target)

    def _merge(self, small: Piece, large: Piece) -> None:
        a, b, paid = small.vertex, large.vertex, self._paid
        self._state.merge(small, large)
        self._members[b] += self._members[a]
        self._members[a] = []
        for other, count in paid.pop(a).items():
            del paid[other][a]
            if other != b:
                paid[other][b] = paid[b][other] = paid[b][other] + count

    def _even_out(self, board: GeneralBoard) -> None:
        """The vertices of the smallest pieces leave, since they have least to lose."""
        servers, k, leaving = range(board.servers), board.k, []
        for server in servers:
            if (surplus := board.load(server) - k) > 0:
                by_size = sorted(board.vertices(server), key=lambda v: self._piece(v).size)
                leaving += by_size[:surplus]
        for server in servers:
            for _ in range(k - board.load(server)):
                board.move(leaving.pop(), server)

    def _ask(self, method: Callable[..., None], *arguments: Any) -> None:
        try:
            method(self._board, *arguments)
        except Foul as foul:
            raise self._blame(str(foul), foul.rule).with_traceback(foul.__traceback__) from None

    def _blame(self, reason: str, rule: Rule) -> Foul:
        return Foul(
            f"its inner algorithm {self._name} broke the learning model's rules in phase "
            f"{self._phases}: {reason}",
            rule,
        )

    def invariant(self, board: GeneralView) -> bool | None:
        return self._inner.invariant(BoardView(self._state))

    def report(self) -> Mapping[str, Any]:
        return {"phases": self._phases}
