"""`curve`: how a ratio grows, and the verdict on a user's own law."""

import shlex
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cache
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp
from typing import Any

from ...game.errors import Side
from ...game.general.rules import GeneralRules, Order
from ...game.players import traits_of
from ...game.rules import DEFAULT_EPSILON, Epsilon
from ...play.models import model_of
from ...play.plugins.lookup import name_of
from ...play.plugins.names import check_distinct
from ...play.plugins.player import AdversarySpec, AlgorithmSpec, as_list
from ...play.registry import load_adversary, load_algorithm
from ...play.show.picture import Picture
from ...support.atomic import FilePath
from ...support.display import html_table, html_text
from ...support.errors import InputError
from ...support.progress import Progress
from ...support.values import checked_seconds, checked_seed, whole
from ..claims.claim import point_row
from ..claims.curve import Curve
from ..claims.model import VARIABLES, Panel, Relation, Statement, Test, Verdict
from ..claims.planning import games_of, searches_of, with_adversaries, with_seeds
from ..claims.ranges import panel_of
from ..measure.formulas import Formula, Law
from ..sweeps.jobs import SCORE, Job
from ..sweeps.objects import importable_spec
from ..sweeps.runner import Runner, Workers
from .study import Study, run_study
from .summaries import failures
from .verdicts import curve_lines, curve_table

_ID = "curve"
_MOST_SEEDS = 10**4


@dataclass(frozen=True)
class Curves:
    """The result of `curve`. `verdict` is None if there is no law, and covers all `curves`.

    `notes` say what was left out or cut short, and `study` is the folder with the games.
    """

    verdict: Verdict | None
    curves: tuple[Curve, ...]
    notes: tuple[str, ...]
    study: Study = field(repr=False)

    @property
    def figure(self) -> Path:
        """The PNG file. The PDF lies beside it."""
        return self.study.report.parent / "figures" / f"{_ID}.png"

    def rows(self) -> list[dict[str, Any]]:
        """One flat dict for each point, for pandas. `study.rows()` has one for each game."""
        return self.study.claims[0].rows()

    def plot(self) -> Picture:
        return self.study.plot()

    def to_json(self) -> dict[str, Any]:
        test = self.curves[0].test
        return {
            "verdict": self.verdict,
            "relation": test.relation,
            "law": test.law,
            "varies": test.panel.axis,
            "curves": list(map(_curve_json, self.curves)),
            "notes": list(self.notes),
            "figure": str(self.figure),
            "report": str(self.study.report),
        }

    def _lines(self) -> list[str]:
        lines = [line for curve in self.curves for line in curve_lines(curve)]
        return [*lines, *self.notes, *([f"verdict: {self.verdict}"] if self.verdict else [])]

    def __str__(self) -> str:
        failed = failures(self.study._runs).rows[:1]
        errors = [f"{status}: {command}\n{error}" for status, command, error in failed]
        return "\n".join([*errors, *self._lines()])

    def _repr_html_(self) -> str:
        table = curve_table(self.curves)
        return self.plot()._html() + html_table([table.header, *table.rows]) + html_text(str(self))


def _curve_json(curve: Curve) -> dict[str, Any]:
    panel = curve.test.panel
    points = [
        point_row(curve, p) | {"epsilon": str(panel.rules(p.x).epsilon)} for p in curve.points
    ]
    return {
        "algorithm": curve.algorithm,
        "adversary": None if panel.adversary == SCORE else name_of(panel.adversary),
        "verdict": curve.verdict,
        "reason": curve.reason,
        "advice": curve.advice,
        "basis": curve.basis,
        "shape": curve.shape,
        "exponent": curve.fit and asdict(curve.fit.exponent),
        "points": points,
    }


def curve(
    algorithms: AlgorithmSpec | Sequence[AlgorithmSpec],
    servers: int | str | Iterable[int],
    k: int | str | Iterable[int],
    *,
    epsilon: Epsilon | Iterable[Epsilon] = DEFAULT_EPSILON,
    alpha: int | str | Iterable[int] | None = None,
    order: str | None = None,
    requests: int | None = None,
    adversaries: AdversarySpec | Sequence[AdversarySpec] = (),
    at_most: Law | None = None,
    at_least: Law | None = None,
    like: Law | None = None,
    seed: int = 0,
    seeds: int | None = None,
    time_limit: float | None = None,
    out: FilePath | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Curves:
    """Measure the ratio over the one of `servers`, `k`, `epsilon` and `alpha` with several values.

    There is a curve for each algorithm and adversary. Without `adversaries`, each point is the
    worst that `score` finds, with `time_limit` for each cell. Without `out`, the files go to a
    folder that lasts as long as this process.
    """
    seed, seconds = checked_seed(seed), 0 if time_limit is None else checked_seconds(time_limit)
    checked_seed(seed + 2 * _MOST_SEEDS)
    if seeds is not None and (seeds := whole(seeds, "--seeds", 2)) > _MOST_SEEDS:
        raise InputError(f"--seeds may be at most {_MOST_SEEDS:,}; use sweep for more")
    panel = panel_of(SCORE, servers, k, epsilon, alpha, order, requests)
    relation, law = _law(panel, {"at most": at_most, "at least": at_least, "like": like})
    objects: dict[str, Any] = {}
    players = _specs(algorithms, "algorithm", objects)
    against = _specs(adversaries, "adversary", objects)
    if not players:
        raise InputError("name at least one algorithm")
    if against and seconds:
        raise InputError("--time-limit is for the search that --adversary replaces; give only one")
    workers = Workers(jobs, scheduler, progress, objects=objects)
    tests, model = [], model_of(panel.rules(panel.values[0]))
    for spec in players:
        player = model.admit(load_algorithm(objects.get(spec, spec)), "algorithm")
        declared = bool(player.make().deterministic)
        for adversary in against or [SCORE]:
            played = (1,) * len(panel.values), seed, declared
            own = replace(panel, adversary=adversary)
            if panel.alpha and not requests and _is_finite(objects.get(adversary, adversary)):
                own = replace(own, requests=())  # a file of traffic is played whole
            test = Test(own, spec, relation, None, True, *played)
            tests.append(test.under(law) if law else test)

    def planner(runner: Runner) -> tuple[list[Job], dict[str, Any]]:
        runner.play([job for test in tests for job in searches_of(test, seconds)])
        searched = [with_adversaries(test, runner, seconds) for test in tests]
        settled, notes = with_seeds([test for test, _ in searched], runner, seeds)
        notes = [note for _, more in searched for note in more] + notes
        if not any(any(test.seeds) for test in settled):
            raise InputError(f"no point could be played. {notes[0]}")
        words = f"The ratio {tests[0].prediction}." if law else "How does the ratio grow?"
        statement = Statement(_ID, "your own", words, tuple(settled), "own")
        command = _command(players, against, tests[0], seeds, time_limit, requests)
        about = {"seed": seed, "curve": command, "claims": [asdict(statement)], "notes": notes}
        return games_of([statement]), about

    study = run_study(mkdtemp(dir=_scratch().name) if out is None else out, planner, workers)
    return Curves(study.claims[0].verdict, study.claims[0].curves, study.notes, study)


def _is_finite(adversary: AdversarySpec) -> bool:
    return adversary != SCORE and traits_of(load_adversary(adversary).make()).finite


@cache
def _scratch() -> TemporaryDirectory[str]:
    return TemporaryDirectory(prefix="partlab-")


def _law(panel: Panel, given: dict[Relation, Law | None]) -> tuple[Relation | None, Formula | None]:
    chosen = [(relation, law) for relation, law in given.items() if law is not None]
    if len(chosen) > 1:
        raise InputError("give only one of --at-most, --at-least and --like")
    if not chosen:
        return None, None
    relation, law = chosen[0][0], Formula(chosen[0][1], "the law")
    variable, values = VARIABLES[panel.axis], []
    for x in panel.values:
        if (value := law.at(rules := panel.rules(x))) is None or not 1e-100 < value < 1e100:
            where = f"ℓ = {rules.servers}, k = {rules.k}, ε = {rules.epsilon}"
            where += f", α = {rules.alpha}" if isinstance(rules, GeneralRules) else ""
            problem = "not finite" if value is None else f"{float(value):.3g}"
            raise InputError(
                f"the law {law.text} is {problem} at {where}; it must be positive and finite at "
                "every point, so change it or leave out that size"
            )
        values.append(float(value))
    if max(values) <= min(values) * (1 + 1e-9):
        raise InputError(
            f"the law {law.text} does not depend on {variable}, which is what varies; vary one of "
            "its variables, or leave the law out to see whether the curve is flat"
        )
    if any(later < earlier for earlier, later in pairwise(values)):
        raise InputError(f"the law {law.text} falls as {variable} grows; give one that rises")
    return relation, law


def _specs(players: Any, side: Side, objects: dict[str, Any]) -> list[str]:
    """A player that no other process could load gets a made-up spec, and goes into `objects`."""
    specs = []
    for player in as_list(players):
        (load_algorithm if side == "algorithm" else load_adversary)(player)
        try:
            spec = importable_spec(player, side)
        except InputError:
            name = name_of(player).replace(",", " ")
            while objects.setdefault(spec := f"<python {name}>,@{name}", player) is not player:
                name += "'"
        specs.append(spec)
    check_distinct(specs)
    return list(dict.fromkeys(specs))


def _command(
    algorithms: list[str],
    adversaries: list[str],
    test: Test,
    seeds: int | None,
    seconds: object,
    requests: int | None,
) -> str:
    points = list(map(test.panel.rules, test.panel.values))
    words = ["partlab", "curve", *algorithms]
    sizes = [("-l", "servers"), ("-k", "k"), ("--epsilon", "epsilon")]
    for flag, name in sizes + ([("--alpha", "alpha")] if test.panel.alpha else []):
        words += [flag, ",".join(dict.fromkeys(str(getattr(rules, name)) for rules in points))]
    words += [word for spec in adversaries for word in ("--adversary", spec)]
    options = {"--seed": test.first_seed, "--seeds": seeds, "--time-limit": seconds}
    options["--order"] = test.panel.order != Order.PAY_FIRST and test.panel.order
    options["--requests"] = requests
    options[f"--{test.relation}".replace(" ", "-")] = test.law
    words += [word for flag, value in options.items() if value for word in (flag, str(value))]
    return shlex.join(words)
