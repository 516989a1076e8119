"""What the searches of one attack share: the budget, and the worst game at the size asked."""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress

from ...game.breach import RuleBroken
from ...game.errors import InputError, OutOfRange
from ...game.players import Adversary
from ...game.referee import Progress
from ...game.rules import Rules
from ..arena import Arena, Trial

_SECOND_OPINION = 16  # seeds
DEFAULT_WORK = 45_000_000
# Work cannot see what a player does on its own, so a clock stands behind the default budget.
_GRACE, LONGEST = 30, 180

Turn = tuple[float, Callable[[], None]]
"""A search, and its weight in the budget."""


class TurnOver(Exception):
    pass


class Hunt:
    """The budget is `games`, `seconds`, whichever ends first, or with neither the default work."""

    def __init__(
        self,
        arena: Arena,
        rules: Rules,
        games: int | None,
        seconds: float | None,
        progress: Progress | None,
    ) -> None:
        self.arena, self.rules, self.progress = arena, rules, progress
        self.best: Trial | None = None
        self.source: str | None = None  # of the best game, if it is a smaller one magnified
        self.hurried = False  # whether the clock has had a say
        self._games, self.began = games or math.inf, time.monotonic()
        self._work, self._grace, self._seconds = math.inf, 0, seconds or math.inf
        if games is None and seconds is None:
            self._work, self._grace, self._seconds = DEFAULT_WORK, _GRACE, LONGEST
        self.deadline = self.began + self._seconds
        self.asked_deadline = self.began + (seconds or math.inf)

    def measure(self, rules: Rules, adversary: Adversary, seconds: float = 0) -> Trial:
        try:
            trial = self.arena.measure(rules, adversary, seconds)
        except (OutOfRange, RuleBroken) as error:
            if rules == self.rules:
                raise
            raise TurnOver from error  # the algorithm owes nothing at a size not asked for
        fits = rules == self.rules and trial.game.opt.upper is not None
        if fits and self.best and trial.ratio > self.best.ratio and trial.game.saw_coins:
            # Of thousands of games, some are very lucky on a few seeds.
            sample = self.arena.sample(trial.game, -_SECOND_OPINION).grow(_SECOND_OPINION)
            trial = trial._replace(ratio=sample.ratio)
        if fits and (not self.best or trial.ratio > self.best.ratio):
            self.best, self.source = trial, None
        return trial

    def expect(self, repeated: bool) -> None:
        if not repeated:
            raise InputError(
                f"{self.arena.name} answered the same edges in two ways, so it has no worst case "
                "to find. Draw chance only from the rng given to start(), and keep no state "
                "between games"
            )

    def spent(self) -> float:
        counted = max(self.arena.games / self._games, self.arena.work / self._work)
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

        self.arena.before_game = check
        try:
            for index, (weight, search) in enumerate(turns):
                later = sum(weight for weight, _ in turns[index + 1 :])
                end = 1 - (1 - self.spent()) * later / (weight + later)
                with suppress(TurnOver):
                    search()
        finally:
            self.arena.before_game = lambda: None
