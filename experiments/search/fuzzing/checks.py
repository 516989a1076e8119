"""Play one game, and apply every check to it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from numbers import Rational
from random import Random
from statistics import fmean, stdev
from typing import Any

from ....adversary.search.shrinking import Case
from ....game.board import BoardView
from ....game.breach import RuleBroken
from ....game.errors import Foul, OutOfRange, Rule
from ....game.players import Adversary, AnyAlgorithm, Edge
from ....game.rules import Rules
from ....game.trace import Trace
from ....play.games import play
from ....play.plugins.player import Player, own_adversary
from ....play.ratios import Ratio, ratio_of, ratio_text
from ....play.results import Result
from ....support.tracebacks import user_frames, user_traceback
from ...measure.formulas import Formula
from ...measure.sample import Sample
from .limits import Limits
from .optimum import solved, solver_for, worth_scoring
from .watching import Watched, watch

Invariant = Callable[[Any, Any], object]
_SCREENING_SEEDS, _CONFIRMING_SEEDS = 8, 100
_ROUNDING = 1e-12  # a claim in floating point may come out this much too low
_STANDARD_ERRORS = 4  # more than a 99% interval has, since many games are tested


@dataclass(frozen=True)
class Failure:
    """A game that fails the named `check`."""

    check: str
    reason: str
    trace: Trace
    seed: int

    @property
    def case(self) -> Case:
        return Case(self.trace.rules, tuple(self.trace.edges()), self.seed)


class Failed(Exception):
    """The exception that carries a `Failure` through Hypothesis."""

    def __init__(self, failure: Failure) -> None:
        self.failure = failure


@dataclass
class Coverage:
    """What the games so far have tried."""

    games: int = 0
    steps: int = 0
    forced_evictions: int = 0
    moves: int = 0
    sizes: dict[Rules, None] = field(default_factory=dict)
    worst: tuple[Ratio, Trace] | None = None
    refusal: str | None = None
    built_in_games: int = 0
    unclaimed: int = 0
    worst_at: dict[Rules, Ratio] = field(default_factory=dict)

    def count(self, rules: Rules, watched: Watched, trace: Trace | None) -> None:
        self.games += 1
        self.steps += watched.steps
        self.forced_evictions += watched.forced_evictions
        self.moves += len(trace.log.moves) // 2 if trace else 0
        self.sizes[rules] = None

    def note(self, ratio: Ratio, trace: Trace) -> None:
        self.worst_at[trace.rules] = max(ratio, self.worst_at.get(trace.rules, ratio))
        if len(trace) and (self.worst is None or ratio > self.worst[0]):
            self.worst = ratio, trace


def failure_of(broken: RuleBroken, seed: int) -> Failure:
    assert broken.trace is not None
    return Failure(broken.rule.value, str(broken), broken.trace, seed)


@dataclass
class Examiner:
    """The checks on one algorithm."""

    player: Player[AnyAlgorithm]
    limits: Limits
    invariant: Invariant | None
    max_ratio: Formula | None
    zero_cost: bool
    coverage: Coverage = field(default_factory=Coverage)
    deterministic: bool = False  # as the algorithm of the last game declared

    def examine(self, rules: Rules, adversary: Adversary, seed: int, count: bool = False) -> Result:
        """Raises Failed, or OutOfRange if the algorithm refuses these rules."""
        scored = self.max_ratio is not None or (count and worth_scoring(rules))
        first = self.play(rules, adversary, seed, count, scored)
        case = Case(rules, tuple(first.trace.edges()), seed)
        # For a declared deterministic algorithm, one game at another seed checks two things.
        deterministic = self.deterministic
        if self.differs(first, self.again(case, seed + deterministic)):
            # Twice, since state that leaks may take turns between two games.
            repeats = (not self.differs(first, self.again(case, seed)) for _ in range(2))
            if deterministic and all(repeats):
                reason = f"it is declared deterministic, but seeds {seed} and {seed + 1} differ"
                raise Failed(Failure("deterministic", reason, first.trace, seed))
            raise Failed(unrepeatable(first.trace, seed))
        self._check_cost(first, case, count)
        return first

    def accepts(self, rules: Rules) -> bool:
        """A refusal comes before the first edge, so an empty game is enough to ask."""
        self.limits.budget.check()
        try:
            with suppress(Failed):  # a real game will show it
                self.play(rules, lambda *_: (), 0, False)
        except OutOfRange as refusal:
            self.coverage.refusal = str(refusal)
            return False
        return True

    def again(self, case: Case, seed: int) -> Result:
        return self.play(case.rules, lambda *_: case.edges, seed, False)

    @staticmethod
    def differs(first: Result, second: Result) -> bool:
        return first.trace.log != second.trace.log

    def play(
        self, rules: Rules, adversary: Adversary, seed: int, count: bool, scored: bool = False
    ) -> Result:
        watched = watch(rules, self.limits.step, self.player.make)
        complaints: list[tuple[str, str]] = []

        def checking(board: BoardView, rng: Random) -> Iterator[Edge]:
            for edge in adversary(board, rng):
                yield edge
                if complaint := self._complaint(board, watched.inner):
                    complaints.append(complaint)
                    return
                self.limits.budget.check()

        algorithm = replace(self.player, make=lambda: watched)
        solver = solver_for(rules, scored)
        try:
            result = play(algorithm, own_adversary("fuzz", checking), rules, seed, solver=solver)
        except RuleBroken as broken:
            if broken.side == "adversary":
                raise  # our own fault, or Hypothesis ending a draw
            if count:
                self.coverage.count(rules, watched, broken.trace)
            raise Failed(failure_of(broken, seed)) from None
        if count:
            self.coverage.count(rules, watched, result.trace)
        for check, complaint in complaints:
            reason = f"after step {len(result.trace)} the invariant {complaint}"
            raise Failed(Failure(check, reason, result.trace, seed))
        self.deterministic = bool(watched.inner.deterministic)
        return result

    def _complaint(self, board: BoardView, algorithm: AnyAlgorithm) -> tuple[str, str] | None:
        """The check that an invariant fails, and how."""
        try:
            answers = [
                self.limits.step(algorithm.invariant, board),
                self.invariant and self.limits.step(self.invariant, board, algorithm),
            ]
        except Exception as error:
            if isinstance(error, Foul) and error.rule is Rule.TIME:
                return error.rule.value, f"was stopped: {error}\n{user_frames(error)}".rstrip()
            return "invariant", f"raised an exception\n{user_traceback(error)}"
        return ("invariant", "is false") if any(a is not None and not a for a in answers) else None

    def _check_cost(self, game: Result, case: Case, count: bool) -> None:
        rules, coverage = case.rules, self.coverage
        if self.zero_cost and game.cost and game.opt.upper == 0:
            reason = f"OPT is 0, but the algorithm paid {game.cost}"
            raise Failed(Failure("zero cost", reason, game.trace, case.seed))
        claimed = self.max_ratio.at(rules) if self.max_ratio else None
        coverage.unclaimed += bool(self.max_ratio and claimed is None and count)
        if isinstance(claimed, float):
            claimed *= 1 + _ROUNDING
        cost: Fraction = Fraction(game.cost)
        random = claimed is not None and game.drew_coins
        if random:
            cost = Fraction(sum(self._costs(game, 1, _SCREENING_SEEDS)), _SCREENING_SEEDS)

        # The game was scored with OPT's quick bounds. Solve it only if that could matter.
        upper, trace = game.opt.upper, game.trace
        most = ratio_of(max(game.cost, int(cost) + (cost % 1 > 0)), game.opt.lower)
        record = most > (coverage.worst[0] if coverage.worst else 0)
        at_stake = claimed is not None and most > claimed
        if not game.opt.exact and (record or at_stake) and (opt := solved(trace, at_stake)):
            upper, trace = opt.upper, trace.with_opt(opt)
        if upper is None:
            return
        coverage.note(ratio_of(game.cost, upper), trace)
        if claimed is None or cost <= claimed * upper:
            return
        told = f"cost {game.cost} with OPT ≤ {upper} is a ratio of at least "
        told += ratio_text(ratio_of(game.cost, upper), down=True)
        if random:
            costs = self._costs(game, 1 + _SCREENING_SEEDS, _CONFIRMING_SEEDS)
            margin = _STANDARD_ERRORS * stdev(costs) / len(costs) ** 0.5
            if fmean(costs) - margin <= claimed * upper:
                return
            told = (
                f"over {len(costs)} fresh seeds the mean cost is {fmean(costs):.2f} ± {margin:.2f}"
            )
            told += f" (an estimate, with four standard errors), and OPT ≤ {upper}"
        told += f"; the claim is {claimed if isinstance(claimed, Rational) else f'{claimed:.6g}'}"
        raise Failed(Failure("ratio", told, game.trace, case.seed))

    def _costs(self, game: Result, offset: int, count: int) -> list[int]:
        def replayed(edges: Player[Adversary], seed: int) -> Result:
            return self.play(game.trace.rules, edges.make(), seed, False)

        return Sample.frozen(game, replayed, game.seed + offset).grow(count).costs


def unrepeatable(trace: Trace, seed: int) -> Failure:
    reason = (
        "the same edges and seed gave two different games. Either state leaks from one game to "
        "the next (keep it on self, and set it in start), or chance comes from somewhere other "
        "than the rng that the player is given"
    )
    return Failure("repeatable", reason, trace, seed)
