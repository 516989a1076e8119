"""What each kind of player may see and do in the general model."""

from ..board import AnyBoard, Move, absent, checked_index, hidden
from ..errors import Foul
from .rules import Order
from .state import GeneralState

_NO_PIECES = (
    "the general model has no pieces; leave out --alpha, or play this adversary as "
    "repeat,inner=SPEC"
)


class _Parameters(AnyBoard):
    __slots__ = ("_members", "_state", "_where")
    piece = pieces = sizes = can_join = absent(_NO_PIECES)

    def __init__(self, state: GeneralState) -> None:
        super().__init__(state.rules)
        self._state, self._where, self._members = state, state.where, state.members

    @property
    def alpha(self) -> int:
        """The cost of moving one vertex."""
        return self._state.rules.alpha

    @property
    def order(self) -> Order:
        """It equals "pay-first" or "move-first"."""
        return self._state.rules.order

    @property
    def step(self) -> int:
        """How many requests have come, counting the one that is being served."""
        return self._state.step

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._state.rules}, step {self.step})"


class _Placements(_Parameters):
    __slots__ = ()

    @property
    def cost(self) -> int:
        """What the algorithm has paid for the steps completed so far."""
        return self._state.cost

    @property
    def last_moves(self) -> tuple[Move, ...]:
        """The algorithm's answer to the last request that it has served."""
        state = self._state
        if state.last_moved_at != state.step - state.serving:
            return ()
        return tuple(Move(vertex, 1, source, target) for vertex, source, target in state.last_moves)

    def server(self, vertex: int) -> int:
        if type(vertex) is not int or not 0 <= vertex < self._vertices:
            vertex = checked_index(vertex, self._vertices, "vertex")
        return self._where[vertex]

    def load(self, server: int) -> int:
        if type(server) is not int or not 0 <= server < self._servers:
            server = checked_index(server, self._servers, "server")
        return len(self._members[server])

    def vertices(self, server: int) -> list[int]:
        """A new list of the server's vertices, in rising order."""
        return sorted(self._members[checked_index(server, self._servers, "server")])


class GeneralBoard(_Placements):
    """The board as an algorithm of the general model sees it."""

    __slots__ = ()

    def move(self, vertex: int, server: int) -> None:
        """Only where vertices are when `serve` returns is checked and charged."""
        if not self._state.serving:
            raise Foul("vertices can be moved only while serve() answers a request")
        if type(vertex) is not int or not 0 <= vertex < self._vertices:
            vertex = checked_index(vertex, self._vertices, "vertex")
        if type(server) is not int or not 0 <= server < self._servers:
            server = checked_index(server, self._servers, "server")
        if server != self._where[vertex]:
            self._state.move(vertex, server)


class _Horizon(_Parameters):
    __slots__ = ()

    @property
    def requests(self) -> int:
        """The game ends after this many requests, unless the adversary stops sooner."""
        return self._state.requests


class GeneralView(_Placements, _Horizon):
    """The board as an adaptive adversary of the general model sees it. It cannot move a vertex."""

    __slots__ = ()


class GeneralBlindView(_Horizon):
    """The board as an oblivious adversary of the general model sees it."""

    __slots__ = ()
    cost = last_moves = property(hidden)
    server = load = vertices = hidden
