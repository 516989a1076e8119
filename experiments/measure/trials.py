"""Many games of one algorithm, under a deadline and with their work counted."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeVar

from ...game.players import Adversary
from ...game.rules import Rules
from ...play.games import play
from ...play.plugins.lookup import name_of, spec_of
from ...play.plugins.names import PREFIX
from ...play.plugins.player import AlgorithmSpec, Player, own_adversary
from ...play.ratios import Ratio
from ...play.registry import load_algorithm
from ...play.results import Result
from ...support.alarm import Alarm, prepared_in_time
from ...support.budget import Budget, Meter
from .sample import Sample

TRAINING_SEEDS = 4
# Work, in units of about a microsecond, for each game and each edge: by where the algorithm runs.
_IN_PROCESS, _FROM_FILE, _AS_PROGRAM = (600, 14), (1500, 14), (60_000, 100)
_WORK_PER_MOVE, _WORK_PER_LISTED_PIECE = 10, 4
_T = TypeVar("_T")


class Trial(NamedTuple):
    """A game, with a lower bound on its ratio: or, if coins fell, a rough mean for its edges."""

    ratio: Ratio
    game: Result


class Trials:
    """The games that a search plays against one algorithm. Its loading gets about `seconds`.

    Inside `with trials.alarm.armed()`, even a step that never ends is stopped with the `budget`.
    """

    def __init__(self, algorithm: AlgorithmSpec, seed: int, seconds: float = math.inf) -> None:
        self.name, self.spec, self.seed = name_of(algorithm), spec_of(algorithm), seed
        self.drew_coins = self._declared = False
        self.games = self.work = 0
        self.budget, self.alarm = Budget(), Alarm()
        self.before_game: Callable[[], None] = lambda: None
        self.player = prepared_in_time(self.name, seconds, lambda: load_algorithm(algorithm))
        self._prices = _FROM_FILE if self.player.from_file else _IN_PROCESS
        if self.spec.startswith(PREFIX):
            self._prices = _AS_PROGRAM

    @property
    def is_deterministic(self) -> bool:
        """Whether it has declared so, and no game has belied it."""
        return self._declared and not self.drew_coins

    def in_time(self, action: Callable[[], _T]) -> _T:
        """Give `action()`, or raise OutOfTime."""
        self.budget.check()
        return self.alarm.call(self.budget.seconds, action)

    def play(
        self, rules: Rules, adversary: Adversary | Player[Adversary], seed: int, seconds: float = 0
    ) -> Result:
        """OPT gets `seconds`. An adversary that is no `Player` is the search's own."""
        self.before_game()
        against = adversary if isinstance(adversary, Player) else own_adversary("attack", adversary)

        def one_game() -> Result:
            # Globals that one game leaves in a file would make the next differ from `duel`.
            player = load_algorithm(self.spec) if self.player.from_file else self.player
            return play(player, against, rules, seed, seconds)

        metered, (per_game, per_edge) = Meter.work, self._prices
        game = self.in_time(one_game)
        self.games += 1
        self.drew_coins |= game.drew_coins
        self._declared = game._declared_deterministic
        self.work += per_game + rules.vertices + per_edge * len(game.trace) + Meter.work - metered
        self.work += _WORK_PER_MOVE * (len(game.trace.log.moves) // 2)
        self.work += _WORK_PER_LISTED_PIECE * game._listed
        return game

    def sample(self, game: Result, first: int) -> Sample:
        """The game's edges, frozen, for the seeds from `first` above the search's own."""
        rules = game.trace.rules
        return Sample.frozen(game, partial(self.play, rules), self.seed + first)

    def measure(
        self, rules: Rules, adversary: Adversary | Player[Adversary], seconds: float = 0
    ) -> Trial:
        game = self.play(rules, adversary, self.seed, seconds)
        return Trial(
            self.sample(game, 1).grow(TRAINING_SEEDS if game.drew_coins else 0).ratio, game
        )
