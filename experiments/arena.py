"""Play and measure games against one algorithm, which is a black box with memory."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple, TypeVar

from ..game.board import BlindView
from ..game.errors import Foul
from ..game.players import Adversary, Edge, is_oblivious
from ..game.referee import Referee
from ..game.rules import Rules
from ..opt.budget import Meter
from ..opt.offline.optimum import Solver
from ..play.duel import play_out
from ..play.plugins.external import PREFIX
from ..play.plugins.lookup import AlgorithmSpec, algorithm_factory, make_algorithm, name_of, spec_of
from ..play.plugins.watchdog import StepLimit
from ..play.ratios import Ratio, ratio_of
from ..play.results import Result

TRAINING_SEEDS = 4
_T = TypeVar("_T")


class OutOfTime(Exception):
    """The deadline passed, in a game or before it."""


class Trial(NamedTuple):
    """A game, with a lower bound on its ratio: or, if coins fell, a rough mean for its edges."""

    ratio: Ratio
    game: Result


class Arena:
    """`work` counts what the games took without a clock, in units of about a microsecond."""

    def __init__(self, algorithm: AlgorithmSpec, seed: int) -> None:
        self.name, self.spec, self.seed = name_of(algorithm), spec_of(algorithm), seed
        self.saw_coins = False
        self.games = self.work = 0
        self.deadline = float("inf")
        self.before_game: Callable[[], None] = lambda: None
        self._make = algorithm_factory(algorithm)
        self._per_game, self._per_edge = 600, 14
        if self.name.startswith(PREFIX):
            self._per_game, self._per_edge = 60_000, 100
        elif isinstance(algorithm, str) and ".py" in algorithm:
            # Run afresh, or globals that one game leaves would make it differ from `duel`.
            self._make, self._per_game = partial(make_algorithm, algorithm), 1500
        self._limit = StepLimit(0)

    @contextmanager
    def timed(self) -> Iterator[None]:
        """Inside, even a step that never ends is stopped at the deadline."""
        with self._limit.armed():
            yield

    def in_time(self, action: Callable[[], _T]) -> _T:
        self._limit.seconds = self.deadline - time.monotonic()
        if self._limit.seconds <= 0:
            raise OutOfTime
        try:
            return self._limit.call(action)
        except Foul:  # a player's own fouls have become RuleBroken
            raise OutOfTime from None

    def play(self, rules: Rules, adversary: Adversary, seed: int, seconds: float = 0) -> Result:
        """OPT gets `seconds`. The result's `saw_coins` says whether the algorithm drew any."""
        self.before_game()
        about = {"algorithm": self.name, "adversary": "attack", "seed": seed}
        referee = Referee(rules, Solver(rules.servers, rules.k, seconds), about, None)

        def watching(board: Any, rng: Any) -> Any:  # not marked oblivious, so coins are noticed
            return adversary(BlindView(referee.state) if is_oblivious(adversary) else board, rng)

        metered = Meter.work
        game = self.in_time(lambda: play_out(referee, self._make(), watching))
        self.games += 1
        self.saw_coins |= game.saw_coins
        self.work += self._per_game + rules.vertices + self._per_edge * game.merges
        self.work += 5 * len(referee.log.moves) + 4 * referee.state.listed + Meter.work - metered
        return game

    def costs(self, rules: Rules, edges: Sequence[Edge], first: int, count: int) -> list[int]:
        """For the seeds that lie from `first` on beyond the arena's own."""
        seeds = range(self.seed + first, self.seed + first + count)
        return [self.play(rules, lambda *_: edges, seed).cost for seed in seeds]

    def measure(self, rules: Rules, adversary: Adversary, seconds: float = 0) -> Trial:
        """An adversary must not see the coins that it is scored on, so its edges are frozen."""
        game = self.play(rules, adversary, self.seed, seconds)
        costs = [game.cost]
        if game.saw_coins:
            costs = self.costs(rules, list(game.trace.edges()), 1, TRAINING_SEEDS)
        opt = rules.vertices if game.opt.upper is None else game.opt.upper
        return Trial(ratio_of(sum(costs), opt * len(costs)), game)
