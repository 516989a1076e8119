"""Play every adversary against each algorithm."""

import shlex
import time
from collections.abc import Sequence
from fractions import Fraction
from random import Random
from typing import Literal

from ...adversary.floors import FLOORS
from ...game.board import BoardView
from ...game.breach import RuleBroken
from ...game.errors import InputError, OutOfRange
from ...game.players import Algorithm, is_oblivious
from ...game.readonly import ReadOnly
from ...game.referee import Progress
from ...game.rules import DEFAULT_EPSILON, Epsilon, Rules
from ...game.state import State
from ...opt.offline.optimum import DEFAULT_TIME_LIMIT
from ...play.duel import checked_seed
from ...play.plugins.external import release
from ...play.plugins.lookup import BUILT_IN, AdversarySpec, AlgorithmSpec, name_of, spec_of
from ...play.plugins.registry import make_adversary
from ...play.ratios import Ratio
from ..arena import TRAINING_SEEDS, Arena, OutOfTime, Trial
from .options import search_options
from .result import Cell, Score, Scores

DEFAULT_SERVERS, DEFAULT_K = 4, 256
FRESH_SEEDS = 30


def score(
    algorithms: AlgorithmSpec | Sequence[AlgorithmSpec],
    servers: int = DEFAULT_SERVERS,
    k: int = DEFAULT_K,
    *,
    epsilon: Epsilon = DEFAULT_EPSILON,
    seed: int = 0,
    adversaries: AdversarySpec | Sequence[AdversarySpec] = (),
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Scores:
    """Play the built-in adversaries and your `adversaries`, each at its worst options.

    `time_limit` is in seconds for each pair. By default it is 5, and 1 more for each 100 vertices.
    """
    rules = Rules.checked(servers, k, epsilon)
    checked_seed((seed := checked_seed(seed)) + 1 + TRAINING_SEEDS + FRESH_SEEDS)
    seconds = 5 + rules.vertices / 100 if time_limit is None else time_limit
    if not isinstance(seconds, int | float) or not seconds > 0:
        raise InputError(f"the time limit must be a positive number of seconds; got {seconds!r}")
    listed = [algorithms] if isinstance(algorithms, str | type | Algorithm) else list(algorithms)
    if not listed:
        raise InputError("name at least one algorithm to score")
    own = [adversaries] if isinstance(adversaries, str) or callable(adversaries) else adversaries
    opponents: dict[str, AdversarySpec] = {name: name for name in BUILT_IN["adversary"]}
    for spec in own:
        make_adversary(spec)
        name = name_of(spec)
        while opponents.setdefault(name, spec) != spec:  # two functions may share a name
            name += "'"
    arenas = [Arena(algorithm, seed) for algorithm in listed]

    scores, skipped = [], {}
    for arena in arenas:
        cells = {}
        with arena.timed():
            arena.play(rules, lambda *_: (), seed)  # an algorithm's refusal is no adversary's
            for done, (name, spec) in enumerate(opponents.items()):
                if progress:
                    progress(f"scoring {arena.name}", done, len(opponents))
                try:
                    cells[name] = _Pairing(arena, rules, spec).cell(seconds)
                except OutOfRange as refusal:
                    skipped[name] = str(refusal)
        scores.append(Score(arena.name, ReadOnly(cells)))

    proven = {n: floor(rules) for n, floor in FLOORS.items() if _in_range(n, rules)}
    blind = [floor for name, floor in proven.items() if is_oblivious(make_adversary(name))]
    floors = max([Fraction(1), *proven.values()]), max([Fraction(1), *blind])
    sizes = rules.servers, rules.k, rules.epsilon, rules.capacity
    return Scores(*sizes, seed, tuple(scores), *floors, ReadOnly(skipped))


def _in_range(name: str, rules: Rules) -> bool:
    """Asked apart from the games, which a slow algorithm may never begin."""
    try:
        next(iter(make_adversary(name)(BoardView(State(rules)), Random(0))), None)
    except OutOfRange:
        return False
    return True


def _in_full(spec: AdversarySpec) -> str:
    """A short name would hide the options that were found."""
    return spec if isinstance(spec, str) else name_of(spec)


class _Pairing:
    """One adversary against one algorithm."""

    def __init__(self, arena: Arena, rules: Rules, spec: AdversarySpec) -> None:
        self.arena, self.rules, self.spec = arena, rules, spec
        self.playing = spec
        self.best: tuple[Trial, AdversarySpec] | None = None

    def cell(self, seconds: float) -> Cell:
        cut_short = False
        try:
            try:
                self.arena.deadline = time.monotonic() + seconds
                self._search()
            except OutOfTime:
                cut_short = True
            if self.best is None:
                return Cell(_in_full(self.spec), None, "too slow", self._command(), cut_short=True)
            self.arena.deadline = time.monotonic() + seconds
            return self._measured(*self.best, cut_short)
        except RuleBroken as broken:
            command = self._command()
            if broken.trace is not None and broken.trace._about["seed"] != self.arena.seed:
                command = self._command(broken.trace._about["seed"], 1)
            return Cell(_in_full(self.playing), None, "broken", command, error=str(broken))
        except OutOfTime:
            return Cell(_in_full(self.playing), None, "too slow", self._command(), cut_short=True)

    def _search(self) -> None:
        refusal = None
        try:
            self._try(self.spec)
        except OutOfRange as error:  # other options may be in range
            refusal = error
        if isinstance(self.spec, str):
            search_options(self.spec, self.rules, self._ratio)
        if refusal and self.best is None:
            raise refusal

    def _try(self, spec: AdversarySpec, seconds: float = 0) -> Trial:
        self.playing, adversary = spec, make_adversary(spec)
        try:
            trial = self.arena.measure(self.rules, adversary, seconds)
        finally:
            release(adversary)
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

    def _measured(self, trial: Trial, spec: AdversarySpec, cut_short: bool) -> Cell:
        arena, self.playing = self.arena, spec
        game, name = trial.game, _in_full(spec)
        try:  # once more, now with time for OPT
            trial = self._try(
                spec, min(DEFAULT_TIME_LIMIT, (arena.deadline - time.monotonic()) / 3)
            )
        except OutOfTime:
            cut_short = True
        if not game.repeatable or trial.game.trace._log != game.trace._log:
            raise InputError(
                f"one seed gave two games of {arena.name} against {name}, so no command could "
                "repeat the score. Draw chance only from the rng that each player is given"
            )
        game = trial.game
        if not game.saw_coins:
            kind: Literal["exact", "at least"] = "exact" if game.opt.exact else "at least"
            return Cell(name, trial.ratio, kind, self._command(), None, cut_short)
        # The options were chosen for their luck on the training seeds, so these are new ones.
        first = 1 + TRAINING_SEEDS
        sample = arena.sample(game, first)
        try:
            sample.grow(FRESH_SEEDS)
        except OutOfTime:
            if len(sample.costs) < 2:
                raise
            cut_short = True
        command = self._command(arena.seed + first, len(sample.costs))
        return Cell(name, sample.ratio, "estimate", command, sample.interval, cut_short)

    def _command(self, first: int | None = None, seeds: int = 0) -> str:
        rules, seed = self.rules, self.arena.seed
        flags = f"-l {rules.servers} -k {rules.k}"
        flags += f" --epsilon {rules.epsilon}" * (rules.epsilon != DEFAULT_EPSILON)
        if first is None:
            flags += f" --seed {seed}" * (seed != 0)
        else:
            flags += f" --freeze {seed} --seed {first} --seeds {seeds}"
        return f"partlab duel {shlex.join([self.arena.spec, spec_of(self.playing)])} {flags}"
