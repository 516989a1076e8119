"""Turn runs into curves, and curves into verdicts."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction

from ... import algorithms
from ...adversary.floors import FLOORS
from ...adversary.ranges import unit
from ...game.players import Algorithm
from ...play.ratios import ratio_of
from ..estimates import Estimate, estimate
from ..sweeps.jobs import Job, Run
from .claim import Claim
from .growth import combined, judge
from .model import Curve, Panel, Point, Statement, Test, abscissas

_SEEDS_PER_BASE = 10**6
# Where OPT is bounded (by 12e, or by 4 for pivot), the floor is one on cost, divided by that.
_LARGEST_OPT = {"ratio": 1, "cost/e": 12, "cost": 4}
Cell = tuple[str, str, int, int, str]


def cell_of(job: Job) -> Cell:
    return job.algorithm, job.adversary, job.servers, job.k, job.epsilon


def jobs_for(panel: Panel, algorithm: str, base_seed: int) -> list[Job]:
    no_chance = panel.adversary in ("doubling", "frozen-doubling", "pivot") and (
        algorithms.BUILT_IN.get(algorithm, Algorithm).deterministic
    )
    first = base_seed * _SEEDS_PER_BASE
    return [
        Job(algorithm, panel.adversary, *panel.sizes(value), panel.epsilon, first + seed)
        for value in panel.values
        for seed in range(1 if no_chance else panel.seeds)
    ]


class Evidence:
    def __init__(self, runs: Iterable[Run], base_seed: int) -> None:
        self.seed = base_seed
        self.cells: dict[Cell, dict[int, Run]] = defaultdict(dict)
        for run in runs:
            self.cells[cell_of(run.job)][run.job.seed] = run

    def claim(self, statement: Statement, command: str) -> Claim:
        curves = tuple(self._curve(test, statement.has_floor) for test in statement.tests)
        # A game below a proven floor counts whoever played it: it means that something is wrong.
        verdicts = [c.verdict for c in curves if c.test.counted or c.below_floor]
        return Claim(
            statement.id, combined(verdicts), statement.source, statement.words, command, curves
        )

    def _curve(self, test: Test, has_floor: bool) -> Curve:
        panel = test.panel
        by_value: dict[int, list[Run | None]] = defaultdict(list)
        for job in jobs_for(panel, test.algorithm, self.seed):
            run = self.cells[cell_of(job)].get(job.seed)
            exact = run and run.outcome.opt_upper and run.outcome.opt_lower == run.outcome.opt_upper
            by_value[getattr(job, panel.axis)].append(run if exact else None)

        points, samples, below = [], [], []
        for value, wanted in by_value.items():
            runs = [run for run in wanted if run]
            if len(runs) < len(wanted):  # the games that finished are no fair sample
                continue
            rules = runs[0].job.rules
            games = [(run.outcome.cost or 0, run.outcome.opt_upper or 0) for run in runs]
            e = unit(rules.k // 8) if panel.measure == "cost/e" else 1
            pairs = games if panel.measure == "ratio" else [(cost, e) for cost, _ in games]
            ratio = estimate(games, self.seed)
            floor = FLOORS[panel.adversary](rules) if has_floor else None
            if floor is not None:
                below += _below_floor(floor, runs, ratio)
            scaled = floor and floor * _LARGEST_OPT[panel.measure]
            measured = estimate(pairs, self.seed)
            points.append(Point(value, len(runs), measured, ratio, _float(scaled), _float(floor)))
            samples.append(pairs)

        growth = judge(abscissas(test, points), samples, test.law, test.relation, self.seed)
        return Curve(test, tuple(points), growth, len(panel.values) - len(points), tuple(below))


def _float(value: Fraction | None) -> float | None:
    return None if value is None else float(value)


def _below_floor(floor: Fraction, runs: Sequence[Run], ratio: Estimate) -> list[str]:
    """The commands of the games that contradict the floor."""
    if runs[0].job.adversary.startswith("yao"):  # these floors hold in expectation
        return [runs[0].job.command] if ratio.high < floor else []
    return [
        run.job.command
        for run in runs
        if ratio_of(run.outcome.cost or 0, run.outcome.opt_upper or 0) < floor
    ]
