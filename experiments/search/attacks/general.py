"""The searches of an attack in the general model: built-ins, then changes to short games."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from random import Random

from ....game.general.board import GeneralView
from ....game.general.rules import GeneralRules
from ....game.players import Edge, stream
from ....play.models import GENERAL
from ....play.ratios import Ratio
from ....play.registry import load_adversary
from ....support.errors import InputError
from ..constructions import search_built_ins
from .state import AttackState, Turn

DEFAULT_GAMES = 3000
_SWAPS = 40  # a searched game is long enough for the algorithm to pay for this many
_LONGEST = 2000  # requests
_KEPT = 8  # of the worst games
_FRESH = 0.25  # the share of games that do not come from a kept one


class GeneralSearches:
    def __init__(self, state: AttackState, rules: GeneralRules, from_scratch: bool) -> None:
        self.state, self.trials, self.rules = state, state.trials, rules
        self.from_scratch = from_scratch
        self.rng = stream(self.trials.seed, "requests")
        self.length = min(rules.requests or _LONGEST, 2 * _SWAPS * rules.alpha, _LONGEST)

    def turns(self) -> list[Turn]:
        built_ins: list[Turn] = [(1, self._built_ins)]
        return [*([] if self.from_scratch else built_ins), (3, self._evolve)]

    def _built_ins(self) -> None:
        def ratio(_: object, spec: str) -> Ratio:
            try:
                adversary = GENERAL.admit(load_adversary(spec), "adversary").make()
                return self.state.measure(self.rules, adversary).ratio
            except InputError:  # out of range
                return -1

        search_built_ins(self.rules, ratio)

    def _evolve(self) -> None:
        """It runs until the budget ends it."""
        kept: dict[tuple[Edge, ...], Ratio] = {}
        while self.rules.servers > 1:
            fresh = not kept or self.rng.random() < _FRESH
            start = [] if fresh else self._changed(list(self.rng.choice(list(kept))))
            more = self.rng.randrange(self.length) if fresh or self.rng.random() < 0.5 else 0
            adversary = partial(_cutting, start, self._graph(start), len(start) + more)
            trial = self.state.measure(self.rules, adversary)
            kept[tuple(trial.game.trace.edges())[: self.length]] = trial.ratio
            if len(kept) > _KEPT:
                del kept[min(kept, key=kept.__getitem__)]

    def _changed(self, requests: list[Edge]) -> list[Edge]:
        """With one stretch cut off, left out, repeated, or replaced by a random request."""
        rng, vertices = self.rng, range(self.rules.vertices)
        first = rng.randint(0, len(requests))
        last = first + 1 + int(rng.expovariate(1 / (2 * self.rules.alpha)))
        before, stretch, after = requests[:first], requests[first:last], requests[last:]
        other = [(rng.choice(vertices), rng.choice(vertices))] * len(stretch)
        changes = before, before + after, before + 2 * stretch + after, before + other + after
        return rng.choice(changes)[: self.length]

    def _graph(self, requests: list[Edge]) -> list[Edge]:
        """A sparse graph: the game's own pairs, or a random path on a few vertices, or both."""
        rng, vertices = self.rng, self.rules.vertices
        path = rng.sample(range(vertices), rng.randint(2, min(vertices, 3 * self.rules.k + 1)))
        edges = [edge for edge in pairwise(path) if rng.random() < 0.9]
        own = list(dict.fromkeys(requests))
        return rng.choice([own, edges, edges + own]) or edges


def _cutting(
    start: list[Edge], graph: list[Edge], length: int, board: GeneralView, rng: Random
) -> Iterator[Edge]:
    """Play `start`, and then the graph's first edge that the algorithm cuts, while there is one."""
    yield from start
    while board.step < length:
        cut = next(((u, v) for u, v in graph if board.server(u) != board.server(v)), None)
        if cut is None:
            return
        yield cut
