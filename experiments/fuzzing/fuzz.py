"""The ways in: fuzz an algorithm or an adversary."""

import shlex
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

from ... import algorithms
from ...game.atomic import FilePath, check_output
from ...game.breach import RuleBroken
from ...game.errors import InputError, OutOfRange
from ...game.frames import user_traceback
from ...game.players import Edge, is_oblivious, oblivious, stream
from ...game.referee import Progress, Referee
from ...game.rules import Epsilon, Rules, exact_fraction, whole
from ...opt.offline.optimum import Solver
from ...play.duel import checked_seed, keep_trace, play_out
from ...play.plugins.external import release
from ...play.plugins.lookup import AdversarySpec, AlgorithmSpec, algorithm_factory, name_of, spec_of
from ...play.plugins.registry import make_adversary
from ...play.plugins.watchdog import StepLimit
from ...play.results import Result
from .checks import (
    ClaimedRatio,
    Coverage,
    Examiner,
    Failure,
    Invariant,
    Watched,
    failure_of,
    unrepeatable,
)
from .findings import Counterexample, FuzzResult
from .sizes import keeps_fixed, no_size, stages

DEFAULT_EXAMPLES = 1000
DEFAULT_STEP_LIMIT = 10.0


def fuzz(
    algorithm: AlgorithmSpec,
    *,
    examples: int = DEFAULT_EXAMPLES,
    seed: int = 0,
    max_ratio: Fraction | float | str | ClaimedRatio | None = None,
    zero_cost: bool = False,
    invariant: Invariant | None = None,
    step_limit: float = DEFAULT_STEP_LIMIT,
    servers: int | None = None,
    k: int | None = None,
    epsilon: Epsilon | None = None,
    trace: FilePath | None = None,
    progress: Progress | None = None,
) -> FuzzResult:
    """Look for a game that shows the algorithm to be wrong. docs/fuzzing.md lists the checks."""
    from .campaign import Campaign

    limit = _prepare(examples, seed, step_limit, trace)

    reload = partial(algorithm_factory, algorithm)
    make = reload()
    sample = make()

    def supports(*sizes: Any) -> bool:
        try:
            return sample.supports(*sizes)
        except Exception as error:
            raise InputError(f"supports() raised an exception\n{user_traceback(error)}") from error

    examiner = Examiner(name_of(algorithm), make, limit, invariant, _claim(max_ratio), zero_cost)
    with limit.armed():
        campaign = Campaign(examiner, reload, seed, partial(keeps_fixed, servers, k, epsilon))
        failure = campaign.run(stages(supports, servers, k, epsilon), examples, progress)

    def command(found: Failure, path: Path) -> list[str]:
        return ["replay", spec_of(algorithm), str(path), "--strict", "--seed", str(found.seed)]

    return _result(examiner.coverage, failure, trace, command)


def assert_legal(algorithm: AlgorithmSpec, **options: Any) -> None:
    """`fuzz` for a test file: raises AssertionError with the shrunk game."""
    __tracebackhide__ = True
    result = fuzz(algorithm, **options)
    if not result.ok:
        raise AssertionError(str(result))


def fuzz_adversary(
    adversary: AdversarySpec,
    *,
    examples: int = DEFAULT_EXAMPLES,
    seed: int = 0,
    step_limit: float = DEFAULT_STEP_LIMIT,
    servers: int | None = None,
    k: int | None = None,
    epsilon: Epsilon | None = None,
    trace: FilePath | None = None,
    progress: Progress | None = None,
) -> FuzzResult:
    """Play an adversary against the built-in algorithms, smallest sizes first."""
    limit = _prepare(examples, seed, step_limit, trace)
    rng, coverage = stream(seed, "fuzz"), Coverage()
    # The sizes at which every built-in answers at once, unless the user asks for others.
    bands = stages(lambda *_: True, servers, k, epsilon)
    pool = bands[0] + bands[1] + [r for r in bands[2] if r.slack and r.vertices <= 256]
    pool = pool or next(band for band in bands if band)
    plan = sorted(rng.choices(pool, k=max(1, examples // 5)), key=lambda r: (r.vertices, r.servers))
    opponents = list(algorithms.BUILT_IN)

    def play(rules: Rules, opponent: str, game_seed: int) -> tuple[Result, Watched]:
        player = make_adversary(adversary)

        def timed(board: Any, coins: Random) -> Iterator[Edge]:
            edges = iter(limit.call(player, board, coins))
            while (edge := limit.call(next, edges, edges)) is not edges:
                yield edge

        watched = Watched(algorithms.BUILT_IN[opponent](), StepLimit(float("inf")))
        about = {"algorithm": opponent, "adversary": name_of(adversary), "seed": game_seed}
        referee = Referee(rules, Solver(rules.servers, rules.k, 0), about, None)
        try:
            return play_out(
                referee, watched, oblivious(timed) if is_oblivious(player) else timed
            ), watched
        finally:
            release(player)

    failure = None
    with limit.armed():
        for done, rules in enumerate(plan):
            opponent, game_seed = opponents[done % len(opponents)], rng.randrange(1000)
            try:
                game, watched = play(rules, opponent, game_seed)
                coverage.count(rules, watched)
                if Examiner.differs(game, play(rules, opponent, game_seed)[0]):
                    failure = unrepeatable(game.trace, game_seed)
            except OutOfRange as refusal:
                coverage.refusal = str(refusal)
                continue
            except RuleBroken as broken:
                coverage.games += 1
                failure = failure_of(broken, game_seed)
            if failure:
                break
            if progress:
                progress("fuzzing", done, len(plan))

    def command(found: Failure, path: Path) -> list[str]:
        at = found.trace._rules
        sizes = ["-l", at.servers, "-k", at.k, "--epsilon", at.epsilon, "--seed", found.seed]
        return ["duel", found.trace._about["algorithm"], spec_of(adversary), *map(str, sizes)]

    return _result(coverage, failure, trace, command)


def _prepare(examples: int, seed: int, step_limit: float, trace: FilePath | None) -> StepLimit:
    whole(examples, "--examples", 1)
    checked_seed(seed)
    if not step_limit > 0:
        raise InputError(f"the step limit must be a positive number of seconds; got {step_limit}")
    if trace is not None:
        check_output(trace, "trace")
    return StepLimit(step_limit)


def _claim(max_ratio: Any) -> ClaimedRatio | None:
    if max_ratio is None or callable(max_ratio):
        return max_ratio  # type: ignore[no-any-return]
    if (constant := exact_fraction(max_ratio, "--max-ratio")) < 0:
        raise InputError(f"--max-ratio must be at least 0; got {max_ratio}")
    return lambda *_: constant


def _result(
    coverage: Coverage,
    failure: Failure | None,
    trace: FilePath | None,
    command: Callable[[Failure, Path], list[str]],
) -> FuzzResult:
    if not coverage.games and failure is None:
        raise no_size(coverage.refusal)
    found = None
    if failure is not None:
        path = keep_trace(failure.trace, trace)
        words = shlex.join(["partlab", *command(failure, path)])
        found = Counterexample(failure.check, failure.reason, failure.trace, path, words)
    ratio, worst = coverage.worst or (None, None)
    counts = coverage.games, coverage.steps, coverage.forced_evictions
    return FuzzResult(*counts, tuple(coverage.sizes), ratio, worst, found)
