"""Draw games with Hypothesis, from small to large, and shrink the first that fails."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from typing import Any

import hypothesis

from ....adversary.search.requests import RequestGame, request_games
from ....adversary.search.shrinking import Case, shrink
from ....adversary.search.strategies import Game, adaptive_games, games, numbers
from ....game.errors import OutOfRange
from ....game.general.rules import GeneralRules
from ....game.players import AnyAlgorithm, stream
from ....game.rules import Rules
from ....play.plugins.player import Player
from ....play.results import Result
from ....support.budget import Budget
from ....support.progress import Progress
from .checks import Examiner, Failed, Failure, unrepeatable
from .limits import DEFAULT_EXAMPLES
from .sizes import AcceptedSizes
from .strongest import play_strongest

_SHARES = (28, 38, 22, 12)  # of the games, for each band of sizes
# Shrinking is limited by work, in vertices played, so that a seed always gives the same answer.
_HYPOTHESIS_WORK, _SHRINK_WORK, _GAME_WORK = 30_000, 1_000_000, 100


def _work(rules: Rules, steps: int) -> int:
    """A learning game has fewer steps than vertices, but a general one may have many more."""
    return _GAME_WORK + rules.vertices + steps * isinstance(rules, GeneralRules)


class _Enough(BaseException):
    """A way out of Hypothesis at once, where an Exception would count as one more failure."""


class _Pause(BaseException):
    """A way out of Hypothesis with games to spare: a size was refused, or a turn is over."""


class Campaign:
    """One run of the fuzzer on an algorithm."""

    def __init__(
        self,
        examiner: Examiner,
        reload: Callable[[], Player[AnyAlgorithm]],
        seed: int,
        asked_for: Callable[[Rules], bool],
    ) -> None:
        self.examiner, self.reload, self.seed, self.asked_for = examiner, reload, seed, asked_for
        self.best: Failure | None = None
        self.work = 0
        self.landmarks: dict[int, Result] = {}
        self.limits, self.accepted = (
            examiner.limits,
            AcceptedSizes(examiner.accepts, stream(seed, "sizes")),
        )
        self.round = 0

    def run(self, bands: list[list[Rules]], progress: Progress | None) -> Failure | None:
        left = self.limits.examples or math.inf
        with self.limits.until_time_is_up():
            try:
                play_strongest(self.examiner, [*chain(*bands)], self.seed, progress)
            except Failed as failed:
                self.best = failed.failure
            while left and any(bands) and self.best is None:
                if left == math.inf:
                    self._round(bands, DEFAULT_EXAMPLES, progress)
                else:
                    left = self._round(bands, int(left), progress)
                self.round += 1
        if self.best is None:
            return self._leak()
        if progress:
            progress("shrinking", 0, None)
        return self._shrunk(self.best)

    def _round(self, bands: list[list[Rules]], examples: int, progress: Progress | None) -> int:
        """Share the games and the time among the bands. Gives the games that are still owed."""
        shares = [share * bool(band) for share, band in zip(_SHARES, bands, strict=True)]
        coverage, owed, start = self.examiner.coverage, 0, self.examiner.coverage.games
        for index, (band, share) in enumerate(zip(bands, shares, strict=True)):
            if not band or self.best:
                continue
            before, after = (examples * sum(shares[:n]) // sum(shares) for n in (index, index + 1))
            goal = coverage.games + max(1, after - before)
            turn = Budget(seconds=self.limits.budget.seconds * share / sum(shares[index:]))
            while (count := goal - coverage.games) > 0:
                if not (sizes := self.accepted.among(band, count)):
                    band.clear()
                else:
                    with suppress(_Pause):
                        self._draw(sizes, count, turn, progress)
                        break
                if not band or not turn.seconds:
                    owed += goal - coverage.games
                    break
        return max(0, min(owed, examples - (coverage.games - start)))

    def _draw(
        self, band: Sequence[Rules], count: int, turn: Budget, progress: Progress | None
    ) -> None:
        choices: Any = numbers(len(band) - 1).map(band.__getitem__)
        general = isinstance(band[0], GeneralRules)
        drawn = request_games(choices) if general else games(choices) | adaptive_games(choices)

        @hypothesis.seed(f"{self.seed}/{self.round}" if self.round else self.seed)
        @hypothesis.settings(
            hypothesis.settings.get_profile("default"),
            max_examples=count,
            database=None,
            deadline=None,
            derandomize=False,
            phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
            report_multiple_bugs=False,
            suppress_health_check=list(hypothesis.HealthCheck),
            verbosity=hypothesis.Verbosity.quiet,
        )
        @hypothesis.given(drawn, numbers(99))
        def check(game: Game | RequestGame, seed: int) -> None:
            self._try(game, seed)
            if progress and self.best is None:
                progress("fuzzing", self.examiner.coverage.games, self.limits.examples)
            if self.best is None and not turn.seconds:
                raise _Pause

        try:
            check()
        except (Failed, _Enough, hypothesis.errors.Flaky):
            if self.best is None:
                # Adaptive draws diverge when time runs out in a game, or the algorithm does not
                # repeat itself.
                self.limits.budget.check()
                self.best = self._leak()
            if self.best is None:
                raise

    def _try(self, game: Game | RequestGame, seed: int) -> None:
        self.limits.budget.check()
        rules = Rules(game.servers, game.k, game.epsilon) if isinstance(game, Game) else game.rules
        if self.best:
            self.work += _work(rules, len(self.best.trace))
            if self.work > _HYPOTHESIS_WORK:
                raise _Enough
        try:
            result = self.examiner.examine(rules, game.adversary, seed, count=self.best is None)
        except OutOfRange as refusal:
            self.examiner.coverage.refusal = str(refusal)
            if self.best is None and not self.accepted.needed:
                self.accepted.needed = True
                raise _Pause from None
            return
        except Failed as failed:
            if self.best is None or failed.failure.case.size < self.best.case.size:
                self.best = failed.failure
            if failed.failure.check in ("time limit", "repeatable"):
                raise _Enough from None
            raise
        if result.cost:  # a few games, spread over the campaign, to play again at its end
            self.landmarks.setdefault(self.examiner.coverage.games.bit_length(), result)

    def _leak(self) -> Failure | None:
        self.limits.budget = Budget()  # this is due even when the time is up
        examiner = self.examiner
        for game in self.landmarks.values():
            case = Case(game.trace.rules, tuple(game.trace.edges()), game.seed)
            with suppress(Failed):
                if not examiner.differs(game, examiner.again(case, game.seed)):
                    continue
            return unrepeatable(game.trace, game.seed)
        return None

    def _shrunk(self, failure: Failure) -> Failure:
        """Each trial loads the plug-in afresh, as `replay` will."""
        self.work = 0
        best, epsilon = failure, failure.trace.rules.epsilon

        def fails(case: Case) -> bool:
            nonlocal best
            if self.work > _SHRINK_WORK or not self.asked_for(case.rules):
                return False
            self.limits.budget.check()
            self.work += _work(case.rules, len(case.edges))
            try:
                examiner = replace(self.examiner, player=self.reload())
                examiner.examine(case.rules, lambda *_: case.edges, case.seed)
            except OutOfRange:
                return False
            except Failed as failed:
                slow = failed.failure.check == "time limit"
                self.work += slow * _SHRINK_WORK // 4
                if slow and failure.check != "time limit":
                    return False
                # A law such as 1/ε falls below any ratio at a large ε, which would show nothing.
                if failed.failure.check == "ratio" and case.rules.epsilon > epsilon:
                    return False
                best = failed.failure
                return True
            return False

        with self.limits.until_time_is_up():
            if fails(failure.case):
                shrink(best.case, fails)
                return best
        if not self.limits.budget.seconds:
            return best
        if failure.check in ("time limit", "repeatable"):
            return failure
        leak = unrepeatable(failure.trace, failure.seed)
        return replace(leak, reason=f"{leak.reason}. In one of them, {failure.reason}")
