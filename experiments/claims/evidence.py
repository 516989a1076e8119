"""Turn runs into curves, and curves into verdicts."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache

from ...adversary.floors import COST_FLOORS, FLOORS
from ...adversary.ranges import unit
from ...game.players import is_oblivious
from ...play.ratios import ratio_of
from ..measure.estimates import Estimate, estimate
from ..sweeps.jobs import Run
from .claim import Claim
from .curve import Curve, Kind, Point
from .growth import combined, judge
from .model import Statement, Test

Pairs = list[tuple[int, int]]


class Evidence:
    def __init__(self, runs: Iterable[Run], base_seed: int) -> None:
        self.seed = base_seed
        self.runs = {run.job: run for run in runs}
        self.drawing = {job.algorithm for job, run in self.runs.items() if run.outcome.saw_coins}
        # Claims share curves, and curves share points.
        self.curve = cache(self._curve)
        self.estimate = cache(lambda pairs: estimate(pairs, base_seed))

    def claim(self, statement: Statement, command: str) -> Claim:
        s, curves = statement, tuple(map(self.curve, statement.tests))
        # A game below a proven floor counts whoever played it: it means that something is wrong.
        verdict = combined([c.verdict for c in curves if c.test.counted or c.below_floor])
        return Claim(s.id, verdict, s.source, s.words, command, curves, s.group, s.note, s.see)

    def _curve(self, test: Test) -> Curve:
        points, below, x, samples = [], [], [], []
        for value, jobs in test.games():
            runs = [run for job in jobs if (run := self.runs.get(job)) and _has_exact_opt(run)]
            if len(runs) < len(jobs):  # the games that finished are no fair sample
                continue
            point, pairs = self._point(test, value, runs)
            points.append(point)
            below += _below_floor(test, runs, point.ratio)
            if value >= test.judged_from:
                x.append(test.abscissa(value))
                samples.append(pairs)
        growth = judge(x, samples, test.law, test.relation, self.seed)
        return Curve(test, tuple(points), growth, len(test.seeds) - len(points), tuple(below))

    def _point(self, test: Test, value: int, runs: Sequence[Run]) -> tuple[Point, Pairs]:
        rules, name, measure = runs[0].job.rules, test.panel.adversary, test.panel.measure
        pairs = games = [(run.outcome.cost or 0, run.outcome.opt_upper or 0) for run in runs]
        measured = ratio = self.estimate(tuple(games))
        floor = ratio_floor = FLOORS[name](rules) if name in FLOORS else None
        if measure != "ratio":
            # Edges that are played at ε > 1 were recorded at 1/8.
            e = unit(rules.slack if rules.epsilon < 1 else rules.k // 8)
            e = e if measure == "cost/e" else 1
            pairs = [(cost, e) for cost, _ in games]
            measured = self.estimate(tuple(pairs))
            floor = Fraction(COST_FLOORS[name](rules), e) if name in COST_FLOORS else None
        floors = (None if bound is None else float(bound) for bound in (floor, ratio_floor))
        saw_coins = any(run.outcome.saw_coins for run in runs)
        # Against an adaptive adversary the referee knows whether a coin was drawn. Elsewhere the
        # algorithm's word counts, unless another game has belied it.
        declared = test.deterministic and test.algorithm not in self.drawing
        no_coins = declared if is_oblivious(test.panel.player) else not saw_coins
        kind = _kind(test, runs, len(set(games)) == 1, no_coins)
        return Point(
            value, len(runs), measured, ratio, next(floors), next(floors), kind, saw_coins
        ), pairs


def _has_exact_opt(run: Run) -> bool:
    return bool(run.outcome.opt_upper) and run.outcome.opt_lower == run.outcome.opt_upper


def _kind(test: Test, runs: Sequence[Run], agree: bool, no_coins: bool) -> Kind:
    if any(run.outcome.repeatable == 0 for run in runs):
        return "not repeatable"
    if not agree:
        return "estimate"
    if no_coins and not test.panel.has_chance:
        return "exact"
    return "all seeds agree" if len(runs) > 1 else "one seed"


def _below_floor(test: Test, runs: Sequence[Run], ratio: Estimate) -> list[str]:
    """The commands of the games that contradict a floor."""
    name, rules = test.panel.adversary, runs[0].job.rules
    if name not in FLOORS:
        return []
    floor = FLOORS[name](rules)
    if test.panel.has_chance:  # these floors hold in expectation
        return [runs[0].job.command] if ratio.high < floor else []
    return [
        run.job.command
        for run in runs
        if (cost := run.outcome.cost or 0) < COST_FLOORS[name](rules)
        or ratio_of(cost, run.outcome.opt_upper or 0) < floor
    ]
