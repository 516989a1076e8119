"""Turn runs into curves, and curves into verdicts."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache

from ...adversary.floors import COST_FLOORS, FLOORS
from ...adversary.general.ring import ring_floor
from ...adversary.ranges import unit
from ...algorithms.ceilings import CEILINGS, exceeds
from ...game.general.rules import GeneralRules
from ...game.rules import Rules
from ...play.plugins.names import short_name, unnamed
from ...play.ratios import ratio_of
from ..measure.estimates import Estimate, estimate
from ..proofs.bounds import bounds
from ..sweeps.jobs import SCORE, Job, Run
from .claim import Claim
from .curve import Curve, Kind, Point
from .growth import combined, judge, judge_bounds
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
        if s.group == "own":  # the shape that is reported must not depend on the law
            fits = (self.curve(replace(c.test, law=None)).growth for c in curves)
            curves = tuple(replace(c, lawless=fit) for c, fit in zip(curves, fits, strict=True))
        # A game that contradicts a proof counts whoever played it: something is wrong.
        verdicts = [c.verdict for c in curves if c.test.counted or c.contradicts_proof]
        verdict = combined(verdicts) if any(verdicts) else None
        return Claim(s.id, verdict, s.source, s.words, command, curves, s.group, s.note, s.see)

    def _curve(self, test: Test) -> Curve:
        points, below, above, unbounded, x, samples = [], [], [], [], [], []
        uppers: list[Pairs] = []
        missing = 0
        for value, jobs in test.games():
            runs = [run for job in jobs if (run := self.runs.get(job)) and _has_opt(run)]
            if len(runs) < len(jobs):  # the games that finished are no fair sample
                missing += 1
                continue
            above += [run.job.command for run in runs if _is_above_ceiling(run)]
            if not any(run.outcome.opt_upper for run in runs) and any(r.outcome.cost for r in runs):
                missing += 1
                unbounded.append(next(run for run in runs if run.outcome.cost).job.command)
                continue
            point, pairs = self._point(test, value, runs)
            points.append(point)
            if point.kind == "at least" and test.panel.alpha is None:
                missing += 1
                continue
            below += _below_floor(test, runs, point.ratio)
            if value >= test.judged_from:
                x.append(value)
                samples.append(pairs)
                uppers += [_upper_pairs(runs)] if point.upper and not point.cut_off else []
        law = [test.law_values[test.panel.values.index(value)] for value in x] if test.law else None
        relation = test.relation if law else None
        growth = judge(x, samples, law, relation, self.seed)
        contradictions = tuple(below), tuple(above), tuple(unbounded)
        curve = Curve(test, tuple(points), growth, missing, *contradictions)
        if not (growth and relation and curve.has_bounds):
            return curve
        upper = judge(x, uppers, law, relation, self.seed) if len(uppers) == len(x) else None
        return replace(curve, growth=judge_bounds(growth, upper, relation), upper=upper)

    def _point(self, test: Test, value: float, runs: Sequence[Run]) -> tuple[Point, Pairs]:
        job, name, measure = runs[0].job, test.panel.adversary, test.panel.measure
        rules, games = job.rules, [(r.outcome.cost or 0, r.outcome.opt_upper or 0) for r in runs]
        pairs = games = games if any(opt for _, opt in games) else [(1, 1)] * len(games)
        measured = ratio = self.estimate(tuple(games))
        floor = ratio_floor = _floor(test, rules)
        if measure != "ratio":
            # Edges that are played at ε > 1 were recorded at 1/8.
            e = unit(rules.slack if rules.epsilon < 1 else rules.k // 8)
            e = e if measure == "cost/e" else 1
            pairs = [(cost, e) for cost, _ in games]
            measured = self.estimate(tuple(pairs))
            floor = Fraction(COST_FLOORS[name](rules), e) if name in COST_FLOORS else None
        figures = measured, ratio, _float(floor), _float(ratio_floor)
        kind = self._kind(test, runs, len(set(games)) == 1)
        saw_coins = any(run.outcome.saw_coins for run in runs)
        ceiling, name = _float(_ceiling(job)), short_name(job.adversary)
        command = job.command_for(len(runs))
        point = Point(value, len(runs), *figures, kind, saw_coins, ceiling, name, command)
        if isinstance(rules, GeneralRules):
            uppers, longest = _upper_pairs(runs), max(run.outcome.served or 0 for run in runs)
            upper = self.estimate(tuple(uppers)) if any(opt for _, opt in uppers) else None
            cut_off = any(_is_cut_off(run, rules) for run in runs)
            point = replace(point, upper=upper, requests=longest, cut_off=cut_off)
        return point, pairs

    def _kind(self, test: Test, runs: Sequence[Run], agree: bool) -> Kind:
        outcomes = [run.outcome for run in runs]
        if any(out.opt_lower != out.opt_upper for out in outcomes):
            return "at least"
        if any(out.repeatable == 0 for out in outcomes):
            return "not repeatable"
        if not agree:
            return "estimate"
        if outcomes[0].drew_coins is None:  # an older store, where the algorithm's word counts
            drew = test.panel.has_chance or not test.deterministic or test.algorithm in self.drawing
        else:  # the worst game that a search has found is one game, whatever its adversary drew
            searched = test.panel.adversary == SCORE
            drew = any(out.drew_coins or (out.adversary_drew and not searched) for out in outcomes)
        return ("all seeds agree" if len(runs) > 1 else "one seed") if drew else "exact"


def _has_opt(run: Run) -> bool:
    return run.outcome.opt_upper is not None


def _upper_pairs(runs: Sequence[Run]) -> Pairs:
    """Each game's cost, and the lower end of its OPT."""
    games = [(run.outcome.cost or 0, run.outcome.opt_lower or 0) for run in runs]
    return games if any(map(any, games)) else [(1, 1)] * len(games)


def _is_cut_off(run: Run, rules: GeneralRules) -> bool:
    """Whether OPT may have paid all that it ever will, while the algorithm would pay on."""
    out = run.outcome
    return out.served == rules.length and rules.ended_too_soon(out.opt_upper or 0)


def _float(bound: Fraction | None) -> float | None:
    return None if bound is None else float(bound)


def _floor(test: Test, rules: Rules) -> Fraction | None:
    """On the ratio against this adversary, or for the worst one on that of any such algorithm.

    Frozen edges have none, since they were aimed at other coins.
    """
    if test.panel.adversary == SCORE:
        alpha = rules.alpha if isinstance(rules, GeneralRules) else None
        order = test.panel.order
        proven = bounds(rules.servers, rules.k, epsilon=rules.epsilon, alpha=alpha, order=order)
        return (proven.deterministic if test.deterministic else proven.randomized).lower
    if isinstance(rules, GeneralRules):
        watched = test.panel.adversary == "ring" and not any(test.frozen)
        return ring_floor(rules, rules.length) if watched else None
    floor = FLOORS.get(test.panel.adversary)
    return floor(rules) if floor and not any(test.frozen) else None


def _ceiling(job: Job) -> Fraction | None:
    ceiling = CEILINGS.get(unnamed(job.algorithm))
    return ceiling(job.rules) if ceiling else None


def _is_above_ceiling(run: Run) -> bool:
    out, ceiling = run.outcome, _ceiling(run.job)
    return bool(ceiling and exceeds(ceiling, out.cost or 0, out.opt_upper, out.algorithm_report))


def _below_floor(test: Test, runs: Sequence[Run], ratio: Estimate) -> list[str]:
    """The commands of the games that contradict a floor."""
    name, rules = test.panel.adversary, runs[0].job.rules
    if test.relation == "between" and test.counted:
        return [runs[0].job.command] if ratio.high < float(_floor(test, rules) or 0) else []
    floor = None if name == SCORE else _floor(test, rules)
    if floor is None:
        return []
    least_cost = rules.length if isinstance(rules, GeneralRules) else COST_FLOORS[name](rules)
    if test.panel.has_chance:  # these floors hold in expectation
        return [runs[0].job.command] if ratio.high < floor else []
    return [
        run.job.command
        for run in runs
        if (cost := run.outcome.cost or 0) < least_cost
        or ratio_of(cost, run.outcome.opt_upper or 0) < floor
    ]
