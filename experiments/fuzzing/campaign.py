"""Draw games with Hypothesis, from small to large, and shrink the first that fails."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

import hypothesis

from ...adversary.search.shrinking import Case, shrink
from ...adversary.search.strategies import Game, adaptive_games, games, numbers
from ...game.errors import OutOfRange
from ...game.players import Algorithm
from ...game.referee import Progress
from ...game.rules import Rules
from ...play.results import Result
from .checks import Examiner, Failed, Failure, unrepeatable

_SHARES = (28, 38, 22, 12)  # of the games, for each band of sizes
# Shrinking is limited by work, in vertices played, so that a seed always gives the same answer.
_HYPOTHESIS_WORK, _SHRINK_WORK, _GAME_WORK = 30_000, 1_000_000, 100


class _Enough(BaseException):
    """Leaves Hypothesis at once, where an Exception would count as one more failure."""


class Campaign:
    def __init__(
        self,
        examiner: Examiner,
        reload: Callable[[], Callable[[], Algorithm]],
        seed: int,
        asked_for: Callable[[Rules], bool],
    ) -> None:
        self.examiner, self.reload, self.seed, self.asked_for = examiner, reload, seed, asked_for
        self.best: Failure | None = None
        self.work = 0
        self.landmarks: dict[int, Result] = {}

    def run(
        self, bands: Sequence[Sequence[Rules]], examples: int, progress: Progress | None
    ) -> Failure | None:
        shares = [share * bool(band) for share, band in zip(_SHARES, bands, strict=True)]
        for band, share in zip(bands, shares, strict=True):
            if band and self.best is None:
                self._draw(band, max(1, examples * share // sum(shares)), examples, progress)
        if self.best is None:
            return self._leak()
        if progress:
            progress("shrinking", 0, None)
        return self._shrunk(self.best)

    def _draw(
        self, band: Sequence[Rules], count: int, total: int, progress: Progress | None
    ) -> None:
        choices = numbers(len(band) - 1).map(band.__getitem__)

        @hypothesis.seed(self.seed)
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
        @hypothesis.given(games(choices) | adaptive_games(choices), numbers(99))
        def check(game: Game, seed: int) -> None:
            self._try(game, seed)
            if progress and self.best is None:
                progress("fuzzing", self.examiner.coverage.games, total)

        try:
            check()
        except (Failed, _Enough, hypothesis.errors.Flaky):
            if self.best is None:
                # Adaptive draws diverge when the algorithm does not repeat itself.
                self.best = self._leak()
            if self.best is None:
                raise

    def _try(self, game: Game, seed: int) -> None:
        rules = Rules(game.servers, game.k, game.epsilon)
        if self.best:
            self.work += _GAME_WORK + rules.vertices
            if self.work > _HYPOTHESIS_WORK:
                raise _Enough
        try:
            result = self.examiner.examine(rules, game.adversary, seed, count=self.best is None)
        except OutOfRange as refusal:
            self.examiner.coverage.refusal = str(refusal)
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
        for game in self.landmarks.values():
            case = Case(game.trace._rules, tuple(game.trace.edges()), game.seed)
            with suppress(Failed):
                if not self.examiner.differs(game, self.examiner.again(case, game.seed)):
                    continue
            return unrepeatable(game.trace, game.seed)
        return None

    def _shrunk(self, failure: Failure) -> Failure:
        """Each trial loads the plug-in afresh, as `replay` will."""
        self.work = 0
        best = failure

        def fails(case: Case) -> bool:
            nonlocal best
            if self.work > _SHRINK_WORK or not self.asked_for(case.rules):
                return False
            self.work += _GAME_WORK + case.rules.vertices
            try:
                examiner = self.examiner.using(self.reload())
                examiner.examine(case.rules, lambda *_: case.edges, case.seed)
            except OutOfRange:
                return False
            except Failed as failed:
                slow = failed.failure.check == "time limit"
                self.work += slow * _SHRINK_WORK // 4
                if slow and failure.check != "time limit":
                    return False
                best = failed.failure
                return True
            return False

        if fails(failure.case):
            shrink(best.case, fails)
            return best
        if failure.check in ("time limit", "repeatable"):
            return failure
        leak = unrepeatable(failure.trace, failure.seed)
        return replace(leak, reason=f"{leak.reason}. In one of them, {failure.reason}")
