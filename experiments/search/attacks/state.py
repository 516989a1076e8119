"""What the searches of one attack share: the budget, and the worst game at the size asked."""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress

from ....game.breach import RuleBroken
from ....game.errors import OutOfRange
from ....game.players import Adversary
from ....game.rules import Rules
from ....play.plugins.player import AlgorithmSpec
from ....support.alarm import prepared_in_time
from ....support.budget import Budget
from ....support.errors import InputError
from ....support.progress import Progress
from ...measure.trials import Trial, Trials

_SECOND_OPINION = 16  # seeds
DEFAULT_WORK = 45_000_000
# Work cannot see what a player does on its own, so a clock stands behind the default budget.
_GRACE, LONGEST = 30, 180
_VERTICES_PER_SECOND = 10**5  # in setting up a board, on a slow machine

Turn = tuple[float, Callable[[], None]]
"""A search, and its weight in the budget."""


class TurnOver(Exception):
    """A search has had its share of the budget."""


class AttackState:
    """The worst game so far, and the budget: `games` or `seconds`, or else the default work."""

    def __init__(
        self,
        algorithm: AlgorithmSpec,
        rules: Rules,
        seed: int,
        games: int | None,
        seconds: float | None,
        progress: Progress | None,
    ) -> None:
        self._games, self._work, self._grace = games or math.inf, math.inf, 0
        self._seconds = seconds or math.inf
        if games is None and seconds is None:
            self._work, self._grace, self._seconds = DEFAULT_WORK, _GRACE, LONGEST
        self.trials = Trials(algorithm, seed, self._seconds)
        self.rules, self.progress = rules, progress
        self.best: Trial | None = None
        # If the best game is a smaller one magnified: its script, and that game's length.
        self.source: str | None = None
        self.source_edges = 0
        self.hurried = False  # whether the clock, and not the work, has ended some turn
        self.began = time.monotonic()
        self.time, self.asked_time = (
            Budget(seconds=self._seconds),
            Budget(seconds=seconds or math.inf),
        )

    def play_empty_game(self) -> None:
        """So a refusal comes at once, and there always is a witness."""
        seconds = self._seconds + self.rules.vertices / _VERTICES_PER_SECOND
        prepared_in_time(self.trials.name, seconds, lambda: self.measure(self.rules, lambda *_: ()))

    def measure(self, rules: Rules, adversary: Adversary, seconds: float = 0) -> Trial:
        try:
            trial = self.trials.measure(rules, adversary, seconds)
        except (OutOfRange, RuleBroken) as error:
            if rules == self.rules:
                raise
            raise TurnOver from error  # the algorithm owes nothing at a size not asked for
        fits = rules == self.rules and trial.game.opt.upper is not None
        if fits and self.best and trial.ratio > self.best.ratio and trial.game.drew_coins:
            # Of thousands of games, some are very lucky on a few seeds.
            sample = self.trials.sample(trial.game, -_SECOND_OPINION).grow(_SECOND_OPINION)
            trial = trial._replace(ratio=sample.ratio)
        if fits and (not self.best or trial.ratio > self.best.ratio):
            self.best, self.source = trial, None
        return trial

    def expect(self, repeated: bool) -> None:
        if not repeated:
            raise InputError(
                f"{self.trials.name} answered the same edges in two ways, so it has no worst case "
                "to find. Draw chance only from the rng given to start(), and keep no state "
                "between games"
            )

    def spent(self) -> float:
        counted = max(self.trials.games / self._games, self.trials.work / self._work)
        clock = (time.monotonic() - self.began - self._grace) / (self._seconds - self._grace)
        self.hurried |= clock > counted
        return max(counted, clock)

    def share_out(self, turns: Sequence[Turn]) -> None:
        """Each search runs until it ends, or has had its share of what is left."""
        end = 0.0

        def check() -> None:
            spent = self.spent()
            if spent >= end or (self.best and self.best.ratio == math.inf):
                raise TurnOver
            if self.progress:
                self.progress("attacking", int(1000 * spent), 1000)

        self.trials.before_game = check
        try:
            for index, (weight, search) in enumerate(turns):
                later = sum(weight for weight, _ in turns[index + 1 :])
                end = 1 - (1 - self.spent()) * later / (weight + later)
                with suppress(TurnOver):
                    search()
        finally:
            self.trials.before_game = lambda: None
