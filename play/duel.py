"""One scored game between an algorithm and an adversary."""

import os
import tempfile
from pathlib import Path
from typing import Any

from ..game.atomic import FilePath, check_output
from ..game.breach import RuleBroken
from ..game.errors import InputError
from ..game.players import Adversary, Algorithm, is_oblivious
from ..game.referee import Progress, Referee
from ..game.rules import DEFAULT_EPSILON, Epsilon, Rules, as_int, shown
from ..game.trace import Trace
from ..opt.offline.optimum import DEFAULT_TIME_LIMIT, Solver
from .plugins.chance import global_chance
from .plugins.external import release
from .plugins.lookup import AdversarySpec, AlgorithmSpec, make_algorithm, players
from .plugins.registry import make_adversary
from .results import Result


def duel(
    algorithm: AlgorithmSpec,
    adversary: AdversarySpec,
    servers: int,
    k: int,
    *,
    epsilon: Epsilon = DEFAULT_EPSILON,
    seed: int = 0,
    trace: FilePath | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
) -> Result:
    """Play one game and score it against OPT, for which `time_limit` allows that many seconds.

    Raises RuleBroken if either side breaks a rule; the file `trace` is written even then.
    """
    rules = Rules.checked(servers, k, epsilon)
    if trace is not None:
        check_output(trace, "trace")
    about = players(algorithm=algorithm, adversary=adversary) | {"seed": checked_seed(seed)}
    referee = Referee(rules, Solver(rules.servers, rules.k, time_limit), about, progress)
    chance = global_chance()  # a player may draw while it is loaded or made
    return play_out(referee, make_algorithm(algorithm), make_adversary(adversary), trace, chance)


def checked_seed(seed: Any) -> int:
    number = as_int(seed)
    if number is None or abs(number) >= 2**63:  # stores hold 64 bits
        raise InputError(f"the seed must be an integer below 2^63 in size; got {shown(seed)}")
    return number


def keep_trace(trace: Trace, path: FilePath | None) -> Path:
    """Write evidence where the user asked, or else to a new temporary file."""
    if path is None:
        handle, path = tempfile.mkstemp(prefix="partlab-", suffix=".jsonl")
        os.close(handle)
    trace.write(path)
    return Path(path)


def play_out(
    referee: Referee,
    algorithm: Algorithm,
    adversary: Adversary,
    trace: FilePath | None = None,
    chance: object = None,
) -> Result:
    """`chance` is `global_chance()` from before the players were made. By default it is now."""
    rules, about, chance = referee.rules, referee.about, chance or global_chance()
    try:
        game = referee.play(algorithm, adversary, about["seed"])
    except RuleBroken as broken:
        if trace is not None and broken.trace is not None:
            broken.trace.write(trace)
        raise
    finally:
        release(algorithm, adversary)
    if trace is not None:
        game.trace.write(trace)
    return Result(
        about["algorithm"],
        about["adversary"],
        rules.servers,
        rules.k,
        rules.epsilon,
        rules.capacity,
        about["seed"],
        len(game.trace),
        game.cost,
        game.peak_load,
        game.opt,
        game.drew_coins and not is_oblivious(adversary),
        game.algorithm_report,
        game.adversary_report,
        game.trace,
        repeatable=global_chance() == chance,
        _misdeclared=game.drew_coins and bool(algorithm.deterministic),
    )
