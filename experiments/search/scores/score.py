"""Play every adversary against each algorithm."""

import shlex
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Any, Literal

from ....game.breach import RuleBroken
from ....game.errors import OutOfRange
from ....game.general.rules import GeneralRules, flags_of, keywords_of, rules_for
from ....game.readonly import ReadOnly
from ....game.rules import DEFAULT_EPSILON, Epsilon, Rules
from ....opt.offline.optimum import DEFAULT_TIME_LIMIT
from ....play.plugins.lookup import name_of, spec_of
from ....play.plugins.player import AdversarySpec, AlgorithmSpec, as_list
from ....play.ratios import Ratio
from ....play.registry import built_in, load_adversary
from ....play.results import GLOBAL_DRAW
from ....support.alarm import prepared_in_time
from ....support.budget import Budget, OutOfTime
from ....support.errors import InputError
from ....support.progress import Progress
from ....support.values import checked_seconds, checked_seed, whole
from ...measure.trials import TRAINING_SEEDS, Trial, Trials
from ...proofs.bounds import bounds
from ..attacks.attack import attack as attack_with
from ..constructions import ratio_elsewhere, search_smaller_sizes
from ..options import search_options
from .result import Cell, CellKind, Score, Scores

DEFAULT_SERVERS, DEFAULT_K, DEFAULT_GENERAL_K = 4, 256, 8
FRESH_SEEDS = 30
_SECONDS_TO_REFUSE = 2
_CELLS_TO_MAGNIFY = 4  # by default that row gets their time, as it searches every adversary


def score(
    algorithms: AlgorithmSpec | Sequence[AlgorithmSpec],
    servers: int = DEFAULT_SERVERS,
    k: int | None = None,
    *,
    epsilon: Epsilon = DEFAULT_EPSILON,
    alpha: int | None = None,
    order: str | None = None,
    requests: int | None = None,
    seed: int = 0,
    adversaries: AdversarySpec | Sequence[AdversarySpec] = (),
    attack: bool | int = False,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Scores:
    """Play the built-in adversaries and your `adversaries`, each at its worst options.

    `k` is by default 256, or 8 in the general model. `time_limit` is in seconds for each pair. By
    default it is 5, and 1 more for each 100 vertices, or in the general model for each 1,000
    requests. With `attack`, that search is one more row. A number is its budget of games.
    """
    k = (DEFAULT_K if alpha is None else DEFAULT_GENERAL_K) if k is None else k
    rules = rules_for(servers, k, epsilon, alpha, order, requests)
    checked_seed((seed := checked_seed(seed)) + 1 + TRAINING_SEEDS + FRESH_SEEDS)
    usual = 5 + rules.vertices / 100
    if isinstance(rules, GeneralRules):
        usual = 5 + rules.length / 1000
    seconds = checked_seconds(usual if time_limit is None else time_limit)
    listed = as_list(algorithms)
    if not listed:
        raise InputError("name at least one algorithm to score")
    opponents: dict[str, AdversarySpec] = {name: name for name in built_in(rules, "adversary")}
    for spec in as_list(adversaries):
        name = prepared_in_time(name_of(spec), seconds, partial(load_adversary, spec)).name
        while opponents.setdefault(name, spec) != spec:  # two functions may share a name
            name += "'"
    all_trials = [Trials(algorithm, seed, seconds) for algorithm in listed]

    budget = None if isinstance(attack, bool) else whole(attack, "--budget", 1)
    proven = bounds(rules.servers, rules.k, epsilon=rules.epsilon, alpha=alpha, order=order)
    scores, skipped = [], {}
    for algorithm, trials in zip(listed, all_trials, strict=True):
        cells = {}
        with trials.alarm.armed():
            trials.budget = Budget(seconds=max(seconds, _SECONDS_TO_REFUSE))
            with suppress(OutOfTime):  # which each cell will show
                trials.play(rules, lambda *_: (), seed)  # an algorithm's refusal is no adversary's
            for done, (name, spec) in enumerate(opponents.items()):
                if progress:
                    progress(f"scoring {trials.name}", done, len(opponents))
                try:
                    pairing = _Pairing(trials, rules, spec)
                    many = _CELLS_TO_MAGNIFY if pairing.magnifies and time_limit is None else 1
                    cells[name] = pairing.cell(many * seconds)
                except OutOfRange as refusal:
                    skipped[name] = str(refusal)
        if attack:
            cells["attack"] = _attacked(algorithm, trials, rules, budget, progress)
        ceiling = trials.player.ceiling and trials.player.ceiling(rules)
        known = proven.deterministic if trials.is_deterministic else proven.randomized
        scores.append(Score(trials.name, ReadOnly(cells), ceiling, known))

    floors = proven.deterministic.lower, proven.randomized.lower
    sizes = rules.servers, rules.k, rules.epsilon, rules.capacity
    return Scores(*sizes, seed, tuple(scores), *floors, ReadOnly(skipped), rules)


def _attacked(
    algorithm: AlgorithmSpec,
    trials: Trials,
    rules: Rules,
    budget: int | None,
    progress: Progress | None,
) -> Cell:
    command = f"partlab attack {shlex.quote(trials.spec)} {_flags(rules, trials.seed)}"
    command += f" --budget {budget}" if budget else ""
    options: dict[str, Any] = keywords_of(rules) | {"seed": trials.seed, "budget": budget}
    try:
        found = attack_with(algorithm, progress=progress, **options)
    except RuleBroken as broken:
        return Cell("attack", None, "broken", command, error=str(broken))
    kind: CellKind = "exact" if found.witness.opt.exact else "at least"
    kind = "estimate" if found.ratio_is == "estimate" else kind
    return Cell("attack", found.ratio, kind, command, found.interval, bool(found.stopped_by))


def _flags(rules: Rules, seed: int = 0) -> str:
    flags = flags_of(rules, short=True)
    return flags + (f" --seed {seed}" if seed else "")


def _in_full(spec: AdversarySpec) -> str:
    """A short name would hide the options that were found."""
    return spec if isinstance(spec, str) else name_of(spec)


class _Pairing:
    """One adversary against one algorithm."""

    def __init__(self, trials: Trials, rules: Rules, spec: AdversarySpec) -> None:
        self.trials, self.rules, self.spec = trials, rules, spec
        self.playing, self.magnifies = spec, spec == "magnified"
        self.best: tuple[Trial, AdversarySpec] | None = None

    def cell(self, seconds: float) -> Cell:
        cut_short = False
        try:
            try:
                self.trials.budget = Budget(seconds=seconds)
                self._search()
            except OutOfTime:
                cut_short = True
            if self.best is None:
                return Cell(_in_full(self.spec), None, "too slow", self._command(), cut_short=True)
            self.trials.budget = Budget(seconds=seconds)
            return self._measured(*self.best, cut_short)
        except RuleBroken as broken:
            command = self._command()
            if broken.trace is not None and broken.trace.header.seed != self.trials.seed:
                command = self._command(broken.trace.header.seed, 1)
            return Cell(_in_full(self.playing), None, "broken", command, error=str(broken))
        except OutOfTime:
            return Cell(_in_full(self.playing), None, "too slow", self._command(), cut_short=True)

    def _search(self) -> None:
        refusal = None
        try:
            self._try(self.spec)
        except OutOfRange as error:  # other options may be in range
            refusal = error
        if self.magnifies:
            search_smaller_sizes(self.rules, self._ratio_at)
        elif isinstance(self.spec, str):
            adversary = self.trials.in_time(partial(load_adversary, self.spec)).make()
            search_options(self.spec, adversary, self.rules, self._ratio)
        if refusal and self.best is None:
            raise refusal

    def _try(self, spec: AdversarySpec, seconds: float = 0) -> Trial:
        self.playing = spec
        adversary = self.trials.in_time(partial(load_adversary, spec))
        trial = self.trials.measure(self.rules, adversary, seconds)
        if self.best is None or trial.ratio > self.best[0].ratio:
            self.best = trial, spec
        return trial

    def _ratio(self, spec: str) -> Ratio:
        """A script need not work with options that its author never chose."""
        try:
            return self._try(spec).ratio
        except InputError:
            return -1
        except RuleBroken as broken:
            if broken.side == "algorithm":
                raise
            return -1

    def _ratio_at(self, rules: Rules, spec: str) -> Ratio:
        return (
            self._ratio(spec) if rules == self.rules else ratio_elsewhere(self.trials, rules, spec)
        )

    def _measured(self, trial: Trial, spec: AdversarySpec, cut_short: bool) -> Cell:
        trials, self.playing = self.trials, spec
        game, name = trial.game, _in_full(spec)
        try:  # once more, now with time for OPT
            trial = self._try(spec, min(DEFAULT_TIME_LIMIT, trials.budget.seconds / 3))
        except OutOfTime:
            cut_short = True
        if GLOBAL_DRAW in game._unrepeatable or trial.game.trace.log != game.trace.log:
            raise InputError(
                f"one seed gave two games of {trials.name} against {name}, so no command could "
                "repeat the score. Draw chance only from the rng that each player is given"
            )
        game, grows = trial.game, trial.game._may_grow
        if not game.drew_coins:
            kind: Literal["exact", "at least"] = "exact" if game.opt.exact else "at least"
            return Cell(name, trial.ratio, kind, self._command(), None, cut_short, None, grows)
        # The options were chosen for their luck on the training seeds, so these are new ones.
        first = 1 + TRAINING_SEEDS
        sample = trials.sample(game, first)
        try:
            sample.grow(FRESH_SEEDS)
        except OutOfTime:
            if len(sample.games) < 2:
                raise
            cut_short = True
        command = self._command(trials.seed + first, len(sample.games))
        interval = sample.mean().interval
        return Cell(name, sample.ratio, "estimate", command, interval, cut_short, None, grows)

    def _command(self, first: int | None = None, seeds: int = 0) -> str:
        rules, seed = self.rules, self.trials.seed
        flags = _flags(rules, seed)
        if first is not None:
            flags = f"{_flags(rules)} --freeze {seed} --seed {first} --seeds {seeds}"
        return f"partlab duel {shlex.join([self.trials.spec, spec_of(self.playing)])} {flags}"
