"""The worst input for a given algorithm: choose the searches, and confirm what they find."""

import math
from dataclasses import replace
from typing import Literal

from ...adversary.search.enumeration import Enumeration
from ...adversary.search.programs import compiled, edges_source
from ...game.atomic import FilePath, check_output
from ...game.breach import RuleBroken
from ...game.errors import InputError
from ...game.interrupts import best_so_far_is_accepted
from ...game.referee import Progress
from ...game.rules import DEFAULT_EPSILON, Epsilon, Rules, whole
from ...play.duel import checked_seed
from ...play.plugins.lookup import AlgorithmSpec
from ...play.ratios import ratio_text
from ..arena import Arena, OutOfTime
from .exhaustive import exhaust
from .hunt import Hunt
from .result import Attack
from .script import check_script, write_script
from .searches import Searches
from .witness import Witness

_EXHAUST_UP_TO = 50_000
_SHORT = 256  # edges


def attack(
    algorithm: AlgorithmSpec,
    servers: int,
    k: int,
    *,
    epsilon: Epsilon = DEFAULT_EPSILON,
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
    """
    rules = Rules.checked(servers, k, epsilon)
    budget = None if budget is None else whole(budget, "--budget", 1)
    if time_limit is not None and not (isinstance(time_limit, int | float) and time_limit > 0):
        raise InputError(f"the time limit must be a positive number of seconds; got {time_limit!r}")
    if trace is not None:
        check_output(trace, "trace")
    if script is not None:
        check_script(script)
    accepted = best_so_far_is_accepted()
    arena = Arena(algorithm, checked_seed(seed))
    searches = Searches(Hunt(arena, rules, budget, time_limit, progress), from_scratch)
    try:
        with arena.timed():
            found = _search(searches, budget or _EXHAUST_UP_TO)
    except RuleBroken as broken:
        if trace is not None and broken.trace is not None:
            broken.trace.write(trace)
        raise
    if trace is not None:
        found.witness.trace.write(trace)
    if script is not None:
        found = _save(searches, found, script)
    if found.stopped_by == "Ctrl-C" and not accepted:
        raise KeyboardInterrupt
    return found


def _search(searches: Searches, exhaust_up_to: int) -> Attack:
    hunt, arena = searches.hunt, searches.arena
    everything = Enumeration(hunt.rules)
    count, exhausted, stopped = everything.count(), False, None
    hunt.measure(hunt.rules, lambda *_: ())  # a refusal comes now, and there is a witness
    arena.games, arena.deadline = 0, hunt.asked_deadline
    try:
        if count is not None and count <= exhaust_up_to:
            exhausted = exhaust(hunt, everything, count)
        if not exhausted:
            arena.deadline = hunt.deadline
            hunt.share_out(searches.turns())
    except OutOfTime:
        hunt.hurried = True
    except KeyboardInterrupt:
        stopped = "Ctrl-C"
    assert hunt.best is not None
    stopped = stopped or ("the clock" if hunt.hurried else None)
    games, witness = arena.games, Witness(hunt, hunt.best.game)
    sample = witness.settle(stopped, shorten=not searches.program_won() and not hunt.source)
    shown = replace(witness.game, saw_coins=False)  # its edges are fixed now
    ratio_is: Literal["exact", "at least", "estimate"] = "exact" if exhausted else "at least"
    if witness.game.saw_coins:
        ratio_is = "estimate"
    return Attack(sample.ratio, ratio_is, sample.interval, games, shown, len(sample.costs), stopped)


def _save(searches: Searches, found: Attack, path: FilePath) -> Attack:
    """A program explains more than edges do, so it is preferred even if a little weaker."""
    rules, arena, ratio = searches.rules, searches.arena, found.ratio
    edges = list(found.witness.trace.edges())
    source = searches.hunt.source or edges_source(edges, rules)
    if best := searches.best_program():
        program = (searches.generalizer.program or best[1]).source()
        if arena.saw_coins:  # only the witness has been measured on fresh seeds
            arena.deadline = math.inf
            if list(arena.play(rules, compiled(program), arena.seed).trace.edges()) == edges:
                source = program
        elif best[0] >= 0.8 * ratio or source.count("),") > _SHORT:
            source, ratio = program, ratio if searches.program_won() else best[0]
    forces = f"at least {ratio_text(ratio, down=True)}"
    if found.ratio_is == "estimate":
        forces = f"{found}, with duel --freeze {arena.seed}"
    sizes = f"ℓ = {rules.servers}, k = {rules.k} and ε = {rules.epsilon}"
    remark = f"Against {arena.name} at {sizes}, its ratio is {forces}."
    write_script(path, source, remark)
    return replace(found, script_ratio=ratio)
