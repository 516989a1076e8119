"""Play and measure games against one algorithm, which is a black box with memory."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple, TypeVar

from ..game.board import BlindView
from ..game.errors import Foul
from ..game.players import Adversary, is_oblivious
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
from .means import mean_ratio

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
        if self.spec.startswith(PREFIX):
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

    def sample(self, game: Result, first: int) -> "Sample":
        """The game's edges, frozen, for the seeds that lie from `first` on beyond the arena's."""
        return Sample(self, game, self.seed + first)

    def measure(self, rules: Rules, adversary: Adversary, seconds: float = 0) -> Trial:
        """An adversary must not see the coins that it is scored on, so its edges are frozen."""
        game = self.play(rules, adversary, self.seed, seconds)
        sample = self.sample(game, 1).grow(TRAINING_SEEDS if game.saw_coins else 0)
        return Trial(sample.ratio, game)


class Sample:
    """Mean cost on frozen edges, over OPT. Until it has grown, the game's own cost stands in."""

    def __init__(self, arena: Arena, game: Result, seed: int) -> None:
        self._arena, self._game, self._seed = arena, game, seed
        self._rules = game.trace._rules
        self._opt = self._rules.vertices if game.opt.upper is None else game.opt.upper
        self.costs: list[int] = []

    def grow(self, seeds: int) -> "Sample":
        """If it is interrupted, the games that were finished still count."""
        for _ in range(seeds):
            seed = self._seed + len(self.costs)
            game = self._arena.play(self._rules, lambda *_: self._game.trace.edges(), seed)
            self.costs.append(game.cost)
        return self

    @property
    def ratio(self) -> Ratio:
        costs = self.costs or [self._game.cost]
        return ratio_of(sum(costs), self._opt * len(costs))

    @property
    def interval(self) -> tuple[float, float] | None:
        return mean_ratio([(cost, self._opt) for cost in self.costs])[1]
