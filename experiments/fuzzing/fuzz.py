"""The ways in: fuzz an algorithm or an adversary."""

import os
import shlex
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

from ...game.atomic import FilePath, check_output
from ...game.errors import InputError
from ...game.frames import user_traceback
from ...game.referee import Progress
from ...game.rules import Epsilon, exact_fraction
from ...game.trace import Trace
from ...play.duel import checked_seed, keep_trace
from ...play.plugins.lookup import AdversarySpec, AlgorithmSpec, algorithm_factory, name_of, spec_of
from ...play.plugins.watchdog import StepLimit
from .budget import Budget
from .checks import ClaimedRatio, Coverage, Examiner, Failure, Invariant
from .findings import Counterexample, FuzzResult
from .sizes import Sizes, no_size
from .sparring import Sparring

DEFAULT_STEP_LIMIT = 10.0


def fuzz(
    algorithm: AlgorithmSpec,
    *,
    examples: int | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    max_ratio: Fraction | float | str | ClaimedRatio | None = None,
    zero_cost: bool = False,
    invariant: Invariant | None = None,
    step_limit: float = DEFAULT_STEP_LIMIT,
    servers: int | None = None,
    k: int | None = None,
    epsilon: Epsilon | None = None,
    max_servers: int | None = None,
    max_k: int | None = None,
    trace: FilePath | None = None,
    worst: FilePath | None = None,
    progress: Progress | None = None,
) -> FuzzResult:
    """Look for a game that shows the algorithm to be wrong. docs/fuzzing.md lists the checks.

    It stops after `examples` games or `time_limit` seconds; with neither, after 1,000 games.
    A failing game is written to `trace`, and the game with the worst ratio to `worst`.
    """
    from .campaign import Campaign

    limit, budget = _prepare(seed, step_limit, trace, worst), Budget(examples, time_limit)
    sizes = Sizes(servers, k, epsilon, max_servers, max_k)
    reload = partial(algorithm_factory, algorithm)
    make = reload()
    sample = make()

    def supports(*sizes: Any) -> bool:
        try:
            return sample.supports(*sizes)
        except Exception as error:
            raise InputError(f"supports() raised an exception\n{user_traceback(error)}") from error

    checks = invariant, _claim(max_ratio), zero_cost
    examiner = Examiner(name_of(algorithm), make, limit, budget, *checks)
    with limit.armed():
        failure = Campaign(examiner, reload, seed, sizes.allows).run(
            sizes.bands(supports), progress
        )

    def command(game: Trace, seed: int, path: Path) -> list[str]:
        return ["replay", spec_of(algorithm), str(path), "--strict", "--seed", str(seed)]

    return _result(examiner.coverage, budget, failure, trace, worst, command)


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
    max_servers: int | None = None,
    max_k: int | None = None,
    trace: FilePath | None = None,
    worst: FilePath | None = None,
    progress: Progress | None = None,
) -> FuzzResult:
    """Play an adversary against the built-in algorithms, one game for every five examples."""
    limit, budget = _prepare(seed, step_limit, trace, worst), Budget(examples, time_limit)
    bands = Sizes(servers, k, epsilon, max_servers, max_k).bands(lambda *_: True)
    sparring = Sparring(adversary, limit, budget, seed)
    with limit.armed():
        failure = sparring.run(bands, progress)

    def command(game: Trace, seed: int, path: Path) -> list[str]:
        at = game._rules
        sizes = ["-l", at.servers, "-k", at.k, "--epsilon", at.epsilon, "--seed", seed]
        return ["duel", game._about["algorithm"], spec_of(adversary), *map(str, sizes)]

    return _result(sparring.coverage, budget, failure, trace, worst, command)


def _prepare(seed: int, step_limit: float, *outputs: FilePath | None) -> StepLimit:
    checked_seed(seed)
    if not step_limit > 0:
        raise InputError(f"the step limit must be a positive number of seconds; got {step_limit}")
    paths = [path for path in outputs if path is not None]
    for path in paths:
        check_output(path, "trace")
    if len({os.path.realpath(os.path.expanduser(path)) for path in paths}) < len(paths):
        raise InputError("--trace and --worst hold different games; name two files")
    return StepLimit(step_limit)


def _claim(max_ratio: Any) -> ClaimedRatio | None:
    if max_ratio is None or callable(max_ratio):
        return max_ratio  # type: ignore[no-any-return]
    if (constant := exact_fraction(max_ratio, "--max-ratio")) < 0:
        raise InputError(f"--max-ratio must be at least 0; got {max_ratio}")
    return lambda *_: constant


def _result(
    coverage: Coverage,
    budget: Budget,
    failure: Failure | None,
    trace: FilePath | None,
    worst: FilePath | None,
    command: Callable[[Trace, int, Path], list[str]],
) -> FuzzResult:
    def kept(game: Trace, seed: int, where: FilePath | None) -> tuple[Path, str]:
        path = keep_trace(game, where)
        return path, shlex.join(["partlab", *command(game, seed, path)])

    if not coverage.games and failure is None:
        if budget.ran_out:
            raise InputError("no game ended within the time limit; raise --time-limit")
        raise no_size(coverage.refusal)
    found = path = words = None
    if failure is not None:
        saved = kept(failure.trace, failure.seed, trace)
        found = Counterexample(failure.check, failure.reason, failure.trace, *saved)
    ratio, game = coverage.worst or (None, None)
    if worst is not None and game is not None:
        path, words = kept(game, game._about["seed"], worst)
    counts = coverage.games, coverage.steps, coverage.forced_evictions, tuple(coverage.sizes)
    return FuzzResult(*counts, ratio, game, found, path, words, budget.ran_out)
