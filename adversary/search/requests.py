"""A Hypothesis strategy for games of the general model, which are long and repeat themselves."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, cycle, islice, pairwise, repeat
from random import Random

from hypothesis import strategies as st

from ...game.general.board import GeneralView
from ...game.general.rules import GeneralRules
from ...game.players import Edge
from ..general.cuts import CutEdges
from .strategies import numbers

_MOST_STRETCHES = 12
_PATIENCE = (1, 2, 3, 4, 10)  # times α: how long algorithms tend to wait before they move


@dataclass(frozen=True)
class RequestGame:
    """An adaptive game, as a list of stretches. Each has a kind, and a seed for its details."""

    rules: GeneralRules
    stretches: list[tuple[int, int]]

    def adversary(self, board: GeneralView, rng: Random) -> Iterator[Edge]:
        """If the rules name a number of requests, the list is repeated to reach it."""
        maker = _Stretches(board)
        plan = cycle(self.stretches) if self.rules.requests else self.stretches
        requests = chain.from_iterable(maker.stretch(*each) for each in plan)
        return islice(requests, self.rules.short_game)


def request_games(choices: st.SearchStrategy[GeneralRules]) -> st.SearchStrategy[RequestGame]:
    stretch = st.tuples(numbers(len(_Stretches.KINDS) - 1), numbers(99))
    return st.builds(RequestGame, choices, st.lists(stretch, min_size=1, max_size=_MOST_STRETCHES))


class _Stretches:
    """The kinds of stretch. Each makes at least one request."""

    def __init__(self, board: GeneralView) -> None:
        self.board, self.vertices = board, range(board.servers * board.k)
        self.history: list[Edge] = []
        self.last_moved = 0

    def stretch(self, kind: int, seed: int) -> Iterator[Edge]:
        self.rng = rng = Random(f"{kind}/{seed}/{self.board.step}")
        self.patience = rng.choice(_PATIENCE) * self.board.alpha + rng.randint(0, 1)
        for u, v in self.KINDS[kind](self):
            self.history.append((u, v))
            yield u, v
            if moves := self.board.last_moves:
                self.last_moved = rng.choice(moves).vertex

    def _amount(self, most: int) -> int:
        """From 1 to `most`, and half of the time just that."""
        return self.rng.choice((most, self.rng.randint(1, most)))

    def _any(self) -> int:
        return self.rng.choice(self.vertices)

    def _join(self, u: int) -> Iterator[Edge]:
        """Request `u` with a vertex of another server, until they meet or patience ends."""
        board, rng = self.board, self.rng
        apart = [v for v in self.vertices if board.server(v) != board.server(u)]
        v = rng.choice(apart or self.vertices)
        ways = rng.choice(([(u, v)], [(v, u)], [(v, u)], [(u, v), (v, u)]))
        for request in islice(cycle(ways), self.patience):
            yield request
            if board.server(u) == board.server(v):
                return

    def run(self) -> Iterator[Edge]:
        """One request, wherever its ends are."""
        return repeat((self._any(), self._any()), self.patience)

    def across(self) -> Iterator[Edge]:
        for _ in range(self._amount(len(self.vertices))):
            yield from self._join(self._any())

    def crowd(self) -> Iterator[Edge]:
        """Draw vertices to the fullest server, until it would overflow."""
        board = self.board
        for _ in range(min(board.capacity - board.k, len(self.vertices)) + self._amount(3)):
            fullest = max(range(board.servers), key=board.load)
            yield from self._join(self.rng.choice(board.vertices(fullest)))

    def star(self) -> Iterator[Edge]:
        hub = self._any()
        for _ in range(self._amount(min(self.board.capacity + 1, len(self.vertices)))):
            yield from self._join(hub)

    def follow(self) -> Iterator[Edge]:
        """Make a vertex that has moved move again."""
        for _ in range(self._amount(6)):
            yield from self._join(self.last_moved)

    def _group(self) -> list[int]:
        """As a rule it just fits a server, or just does not."""
        k, capacity = self.board.k, self.board.capacity
        size = self.rng.choice((k, k + 1, capacity + 1, self.rng.randint(2, k + 1)))
        return self.rng.sample(self.vertices, min(size, len(self.vertices)))

    def inside(self) -> Iterator[Edge]:
        group = self._group()
        for _ in range(self._amount(2 * len(group)) * self.patience):
            yield self.rng.choice(group), self.rng.choice(group)

    def cut(self) -> Iterator[Edge]:
        """Request an edge of a ring that the algorithm cuts, while there is one."""
        group, cuts = self._group(), CutEdges(self.board)
        for edge in pairwise([*group, group[0]]):
            cuts.add(edge)
        yield group[0], group[-1]
        yield from islice(iter(cuts.latest, None), self._amount(3 * len(group)) * self.patience)

    def again(self) -> Iterator[Edge]:
        """Repeat a part of the game so far."""
        start = self.rng.randint(0, len(self.history))
        return iter(self.history[start:][: 8 * self.patience] or self.run())

    def loop(self) -> Iterator[Edge]:
        return repeat((self.last_moved, self.last_moved), self.patience)

    def noise(self) -> Iterator[Edge]:
        return ((self._any(), self._any()) for _ in range(self._amount(2 * len(self.vertices))))

    KINDS = run, across, crowd, star, follow, inside, cut, again, loop, noise
