"""The worst input for a given algorithm: choose the searches, and confirm what they find."""

from dataclasses import replace
from pathlib import Path

from ....adversary.search.enumeration import Enumeration
from ....adversary.search.programs import compiled, edges_source
from ....game.general.rules import GeneralRules, rules_for
from ....game.rules import DEFAULT_EPSILON, Epsilon
from ....game.trace import TRACE
from ....play.games import tracing_breach
from ....play.plugins.player import AlgorithmSpec
from ....play.ratios import Measured, ratio_text
from ....support.atomic import FilePath
from ....support.budget import Budget, OutOfTime
from ....support.errors import InputError
from ....support.interrupts import best_so_far_is_accepted
from ....support.outputs import check_outputs
from ....support.progress import Progress
from ....support.values import checked_seconds, checked_seed, whole
from .exhaustive import exhaust
from .general import DEFAULT_GAMES, GeneralSearches
from .result import Attack
from .script import SCRIPT, write_script
from .searches import Searches
from .state import AttackState
from .witness import Witness

_EXHAUST_UP_TO = 50_000
_SHORT = 256  # edges
_NEARLY = 0.8  # of the witness's ratio, from which a program is saved in its place


def attack(
    algorithm: AlgorithmSpec,
    servers: int,
    k: int,
    *,
    epsilon: Epsilon = DEFAULT_EPSILON,
    alpha: int | None = None,
    order: str | None = None,
    requests: int | None = None,
    budget: int | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    from_scratch: bool = False,
    trace: FilePath | None = None,
    script: FilePath | None = None,
    progress: Progress | None = None,
) -> Attack:
    """Play every game if there are few. Otherwise search for `budget` games, `time_limit` seconds
    or about a minute's work, starting from the built-in adversaries unless `from_scratch`.

    With `alpha` it searches the general model, by default for 3,000 games.
    """
    rules = rules_for(servers, k, epsilon, alpha, order, requests)
    budget = None if budget is None else whole(budget, "--budget", 1)
    time_limit = None if time_limit is None else checked_seconds(time_limit)
    check_outputs((trace, TRACE), (script, SCRIPT))
    if script is not None and Path(script).suffix != ".py":
        raise InputError(f"a script's name must end in .py; got {script}")
    if alpha is not None and budget is None and time_limit is None:
        budget = DEFAULT_GAMES  # the count of work does not see this model's OPT
    accepted = best_so_far_is_accepted()
    state = AttackState(algorithm, rules, checked_seed(seed), budget, time_limit, progress)
    searches: Searches | GeneralSearches
    if isinstance(rules, GeneralRules):
        searches = GeneralSearches(state, rules, from_scratch)
    else:
        searches = Searches(state, from_scratch)
    with tracing_breach(trace):
        state.play_empty_game()
        with state.trials.alarm.armed():
            found = _search(searches, budget or _EXHAUST_UP_TO)
    if trace is not None:
        found.witness.trace.write(trace)
    if script is not None:
        found = _save(searches, found, script)
    if found.stopped_by == "Ctrl-C" and not accepted:
        raise KeyboardInterrupt
    return found


def _search(searches: Searches | GeneralSearches, exhaust_up_to: int) -> Attack:
    state, trials = searches.state, searches.trials
    everything, exhausted, stopped = Enumeration(state.rules), False, None
    count = everything.count() if isinstance(searches, Searches) else None
    trials.games, trials.budget = 0, state.asked_time
    try:
        if count is not None and count <= exhaust_up_to:
            exhausted = exhaust(state, everything, count)
        if not exhausted:
            trials.budget = state.time
            state.share_out(searches.turns())
    except OutOfTime:
        state.hurried = True
    except KeyboardInterrupt:
        stopped = "Ctrl-C"
    assert state.best is not None
    stopped = stopped or ("the clock" if state.hurried else None)
    games, witness = trials.games, Witness(state, state.best.game)
    program_won = isinstance(searches, Searches) and searches.program_won()
    sample = witness.settle(stopped, shorten=not program_won and not state.source)
    # The witness's edges are fixed now, so they see no coins.
    shown, seeds = replace(witness.game, saw_coins=False), len(sample.games)
    mean = Measured(sample.ratio, not exhausted, shown.drew_coins, sample.mean().interval)
    return Attack(sample.ratio, mean.kind, mean.interval, games, shown, seeds, stopped)


def _save(searches: Searches | GeneralSearches, found: Attack, path: FilePath) -> Attack:
    """A program explains more than edges do, so it is preferred even if a little weaker."""
    rules, trials, ratio = searches.rules, searches.trials, found.ratio
    edges = list(found.witness.trace.edges())
    state = searches.state
    source = state.source or edges_source(edges, rules)
    if isinstance(searches, Searches) and (best := searches.best_program()):
        program = (searches.generalizer.program or best[1]).source()
        if trials.drew_coins:  # only the witness has been measured on fresh seeds
            trials.budget = Budget()
            if list(trials.play(rules, compiled(program), trials.seed).trace.edges()) == edges:
                source = program
        elif (
            best[0] >= _NEARLY * ratio
            or (state.source_edges if state.source else len(edges)) > _SHORT
        ):
            source, ratio = program, ratio if searches.program_won() else best[0]
    forces = f"at least {ratio_text(ratio, down=True)}"
    if found.ratio_is == "estimate":
        forces = f"{found}, with duel --freeze {trials.seed}"
    sizes = f"ℓ = {rules.servers}, k = {rules.k} and ε = {rules.epsilon}"
    if isinstance(rules, GeneralRules):
        sizes += f", with α = {rules.alpha} and {rules.order}"
    remark = f"Against {trials.name} at {sizes}, its ratio is {forces}."
    write_script(path, source, remark)
    return replace(found, script_ratio=ratio)
