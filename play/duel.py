"""One scored game between an algorithm and an adversary."""

from ..game.general.rules import rules_for
from ..game.rules import DEFAULT_EPSILON, Epsilon
from ..game.trace import TRACE
from ..opt.offline.optimum import DEFAULT_TIME_LIMIT
from ..support.atomic import FilePath
from ..support.outputs import check_outputs
from ..support.progress import Progress
from ..support.values import checked_seconds, checked_seed
from .games import play, tracing_breach
from .plugins.player import AdversarySpec, AlgorithmSpec
from .registry import load_adversary, load_algorithm
from .results import Result


def duel(
    algorithm: AlgorithmSpec,
    adversary: AdversarySpec,
    servers: int,
    k: int,
    *,
    epsilon: Epsilon = DEFAULT_EPSILON,
    alpha: int | None = None,
    order: str | None = None,
    requests: int | None = None,
    seed: int = 0,
    trace: FilePath | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
) -> Result:
    """Play one game and score it against OPT, for which `time_limit` allows that many seconds.

    With `alpha`, the game is of the general model, in that `order`, for at most `requests`.
    Raises RuleBroken if either side breaks a rule; the file `trace` is written even then.
    """
    rules = rules_for(servers, k, epsilon, alpha, order, requests)
    check_outputs((trace, TRACE))
    seed, seconds = checked_seed(seed), checked_seconds(time_limit, zero=True)
    players = load_algorithm(algorithm, copy=False), load_adversary(adversary)
    with tracing_breach(trace):
        result = play(*players, rules, seed, seconds, progress)
    if trace is not None:
        result.trace.write(trace)
    return result
