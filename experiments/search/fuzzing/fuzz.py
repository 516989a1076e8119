"""The public calls that fuzz an algorithm or an adversary."""

import math
import re
import shlex
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

from ....game.general.players import GeneralAlgorithm
from ....game.general.rules import flags_of
from ....game.players import AnyAlgorithm
from ....game.rules import Epsilon, Rules
from ....game.trace import TRACE, Trace
from ....play.games import keep_trace
from ....play.models import GENERAL
from ....play.plugins.lookup import name_of, spec_of
from ....play.plugins.neighbours import using
from ....play.plugins.player import AdversarySpec, AlgorithmSpec, Player
from ....play.registry import load_adversary, load_algorithm
from ....support.atomic import FilePath
from ....support.errors import InputError
from ....support.outputs import check_outputs
from ....support.progress import Progress
from ....support.tracebacks import user_traceback
from ....support.values import checked_seed, exact_fraction
from ...measure.formulas import Formula, Law
from .adversaries import AdversaryCampaign
from .checks import Coverage, Examiner, Failure, Invariant
from .findings import Counterexample, FuzzResult
from .limits import Limits
from .sizes import Sizes, no_size

DEFAULT_STEP_LIMIT = 10.0


def fuzz(
    algorithm: AlgorithmSpec,
    *,
    examples: int | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    max_ratio: Fraction | float | Law | None = None,
    zero_cost: bool = False,
    invariant: Invariant | None = None,
    step_limit: float = DEFAULT_STEP_LIMIT,
    servers: int | None = None,
    k: int | None = None,
    epsilon: Epsilon | None = None,
    alpha: int | None = None,
    order: str | None = None,
    requests: int | None = None,
    max_servers: int | None = None,
    max_k: int | None = None,
    trace: FilePath | None = None,
    worst: FilePath | None = None,
    progress: Progress | None = None,
) -> FuzzResult:
    """Look for a game that shows the algorithm to be wrong. docs/fuzzing.md lists the checks.

    It stops after `examples` games or `time_limit` seconds; with neither, after 1,000 games.
    A failing game is written to `trace`, and the game with the worst ratio to `worst`.
    With `max_ratio`, a number or a law, the built-in adversaries are played first.
    An algorithm of the general model needs no `alpha`: it then meets several, in both orders.
    """
    from .campaign import Campaign

    limits, seed = Limits(examples, time_limit, step_limit), checked_seed(seed)
    check_outputs((trace, TRACE), (worst, TRACE))

    def load() -> Player[AnyAlgorithm]:
        player = load_algorithm(algorithm)
        return player if alpha is None else GENERAL.admit(player, "algorithm")

    name = name_of(algorithm)
    reload = partial(limits.prepared, name, load)
    examiner = Examiner(reload(), limits, invariant, _claim(max_ratio), zero_cost)
    sample = limits.prepared(name, examiner.player.make)
    general = isinstance(sample, GeneralAlgorithm)
    if alpha is not None and not general:
        raise GENERAL.refusal(examiner.player, "algorithm")
    sizes = Sizes(servers, k, epsilon, max_servers, max_k, alpha, order, requests, general)

    def supported_bands() -> list[list[Rules]]:
        def supports(*sizes: Any) -> bool:
            try:
                return sample.supports(*sizes)
            except Exception as error:
                raise InputError(
                    f"supports() raised an exception\n{user_traceback(error)}"
                ) from error

        with using(examiner.player.neighbours):
            return sizes.bands(supports)

    bands = limits.prepared(name, supported_bands)
    with limits.alarm.armed():
        failure = Campaign(examiner, reload, seed, sizes.allows).run(bands, progress)

    def command(game: Trace, path: Path) -> list[object]:
        return ["replay", spec_of(algorithm), path, "--strict"]

    return _result(examiner.coverage, limits, failure, trace, worst, command)


def assert_legal(algorithm: AlgorithmSpec, **options: Any) -> None:
    """`fuzz` for a test file: raises AssertionError with the shrunk game."""
    __tracebackhide__ = True
    result = fuzz(algorithm, **options)
    if not result.ok:
        raise AssertionError(str(result))


def fuzz_adversary(
    adversary: AdversarySpec,
    *,
    examples: int | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    step_limit: float = DEFAULT_STEP_LIMIT,
    servers: int | None = None,
    k: int | None = None,
    epsilon: Epsilon | None = None,
    alpha: int | None = None,
    order: str | None = None,
    requests: int | None = None,
    max_servers: int | None = None,
    max_k: int | None = None,
    trace: FilePath | None = None,
    worst: FilePath | None = None,
    progress: Progress | None = None,
) -> FuzzResult:
    """Play an adversary against the built-in algorithms, one game for every five examples.

    `alpha` selects the general model. Only that model's built-in adversaries can do without it.
    """
    limits, seed = Limits(examples, time_limit, step_limit), checked_seed(seed)
    check_outputs((trace, TRACE), (worst, TRACE))
    player = limits.prepared(name_of(adversary), partial(load_adversary, adversary))
    if general := alpha is not None or player.model == GENERAL.name:
        GENERAL.admit(player, "adversary")
    sizes = Sizes(servers, k, epsilon, max_servers, max_k, alpha, order, requests, general)
    bands = sizes.bands(lambda *_: True)
    campaign = AdversaryCampaign(adversary, limits, seed, general)
    with limits.alarm.armed():
        failure = campaign.run(bands, progress)

    def command(game: Trace, path: Path) -> list[object]:
        return ["duel", game.header.algorithm, spec_of(adversary), *flags_of(game.rules).split()]

    return _result(campaign.coverage, limits, failure, trace, worst, command)


def _claim(max_ratio: Any) -> Formula | None:
    if max_ratio is None:
        return None
    if not (callable(max_ratio) or isinstance(max_ratio, str)):
        max_ratio = (
            "1/0" if max_ratio == math.inf else str(exact_fraction(max_ratio, "--max-ratio"))
        )
    if isinstance(max_ratio, str) and re.fullmatch(r"\s*-[\d./ ]*[1-9][\d./ ]*", max_ratio):
        raise InputError(f"--max-ratio must be at least 0; got {max_ratio}")
    return Formula(max_ratio, "--max-ratio")


def _result(
    coverage: Coverage,
    limits: Limits,
    failure: Failure | None,
    trace: FilePath | None,
    worst: FilePath | None,
    command: Callable[[Trace, Path], list[object]],
) -> FuzzResult:
    def kept(game: Trace, where: FilePath | None) -> tuple[Path, str]:
        path = keep_trace(game, where)
        words = ["partlab", *command(game, path), "--seed", game.header.seed]
        return path, shlex.join(map(str, words))

    if not (coverage.games or coverage.built_in_games) and failure is None:
        if limits.ran_out:
            raise InputError("no game ended within the time limit; raise --time-limit")
        raise no_size(coverage.refusal)
    found = path = words = None
    if failure is not None:
        saved = kept(failure.trace, trace)
        found = Counterexample(failure.check, failure.reason, failure.trace, *saved)
    ratio, game = coverage.worst or (None, None)
    if worst is not None and game is not None:
        path, words = kept(game, worst)
    counts = coverage.games, coverage.steps, coverage.forced_evictions, tuple(coverage.sizes)
    worst_at = tuple(coverage.worst_at.items())
    extras = limits.ran_out, coverage.built_in_games, coverage.unclaimed
    return FuzzResult(*counts, ratio, game, found, path, words, *extras, worst_at, coverage.moves)
