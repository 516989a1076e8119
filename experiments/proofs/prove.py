"""The ratio that one script's moves force from every deterministic algorithm."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction

from ...checker.certificates import MOST_SERVERS, MOST_VERTICES
from ...game.errors import OutOfRange
from ...game.rules import DEFAULT_EPSILON, Epsilon, Rules
from ...game.trace import TRACE
from ...play.games import tracing_breach
from ...play.plugins.lookup import name_of
from ...play.plugins.player import AdversarySpec
from ...support.alarm import Alarm, Overrun, prepared_in_time
from ...support.atomic import FilePath
from ...support.budget import Budget, Undecided
from ...support.interrupts import best_so_far_is_accepted, on_ctrl_c
from ...support.outputs import check_outputs
from ...support.progress import Progress
from ...support.tracebacks import user_frames
from ...support.values import checked_seconds, checked_seed
from .certificates import CERTIFICATE, write_certificate
from .result import Escape, Proof
from .reuse import Covers
from .script import Script
from .search import Search
from .solve import DEFAULT_SECONDS
from .strategy import needed_nodes, records
from .tree import ScriptTree

MOST_POSITIONS = 500_000  # about 3 GB
_FURTHER_PLAYS, _FURTHER_SECONDS = 1000, 3.0  # on branches that the proof does not need
_REPEATS = 30  # of the escape, so that a coin of the script's own is all but sure to show
_GRACE_SECONDS = 2.0


def prove(
    adversary: AdversarySpec,
    servers: int,
    k: int,
    *,
    epsilon: Epsilon = DEFAULT_EPSILON,
    seed: int = 0,
    reuse: bool = False,
    certificate: FilePath | None = None,
    trace: FilePath | None = None,
    time_limit: float = DEFAULT_SECONDS,
    progress: Progress | None = None,
) -> Proof:
    """Play the script against every lazy algorithm. `trace` gets the best escape.

    Raises RuleBroken if the script breaks a rule on some branch, and `trace` then gets that branch.
    After Ctrl-C the files are written for the bounds so far, before KeyboardInterrupt is raised.
    """
    rules = Rules.checked(servers, k, epsilon)
    if rules.servers > MOST_SERVERS or rules.vertices > MOST_VERTICES:
        raise OutOfRange(
            f"prove takes at most {MOST_SERVERS} servers and {MOST_VERTICES:,} vertices; got "
            f"ℓ = {rules.servers}, k = {rules.k}. Try the script at a smaller size, or use duel"
        )
    time_limit, seed = checked_seconds(time_limit, zero=True), checked_seed(seed)
    check_outputs((certificate, CERTIFICATE), (trace, TRACE))
    budget, accepted = Budget(seconds=time_limit), best_so_far_is_accepted()
    tree, alarm = ScriptTree(rules, budget), Alarm()  # a script that hangs looks at no budget
    script = prepared_in_time(name_of(adversary), time_limit, lambda: Script(adversary, tree, seed))
    search = Search(script, Covers(tree) if reuse else None)

    def hurry() -> None:
        budget.expire()
        alarm.hurry(_GRACE_SECONDS)

    with tracing_breach(trace), on_ctrl_c(hurry) as ctrl_c, alarm.armed():
        stopped_by, stuck_at = _run(search, alarm, progress)
        escape = None
        with suppress(Overrun):  # the search has played this game within the limit
            escape = alarm.call(time_limit + _GRACE_SECONDS, _escape, search, budget)
    lower, upper = _bounds(search)
    if trace is not None and escape:
        escape.trace.write(trace)
    if certificate is not None:
        if progress:
            progress("writing the certificate", 0, None)
        nodes = needed_nodes(search)
        about = {"adversary": script.name} | ({"seed": script.seed} if script.drew else {})
        kind = "strategy" if any(node.like for node in nodes) else None
        write_certificate(certificate, rules, lower, records(tree, nodes), kind, about)
    proof = Proof(
        script.name,
        rules.servers,
        rules.k,
        rules.capacity,
        script.seed if script.drew else None,
        bool(reuse),
        lower,
        upper,
        len(search.nodes),
        escape,
        None if lower == upper else "Ctrl-C" if ctrl_c.pressed else stopped_by,
        stuck_at,
    )
    if ctrl_c.pressed and not accepted:
        raise KeyboardInterrupt(f"the script forces between {lower} and {upper}")
    return proof


def _bounds(search: Search) -> tuple[Fraction, Fraction]:
    if search.escape:
        return search.lower.ratio, search.escape.peak.ratio
    # A step moves at most n vertices, and none while OPT < 2.
    n, servers = search.tree.rules.vertices, search.tree.rules.servers
    return search.lower.ratio, max(Fraction(n * (n - servers), 2), Fraction(1))


def _run(search: Search, alarm: Alarm, progress: Progress | None) -> tuple[str, str | None]:
    """Search until the bounds meet, and then a little further for broken rules.

    Gives what would have stopped it before that, and where the script was if it had to be cut off.
    """

    def is_over() -> bool:
        if progress and not search.script.plays % 8:
            progress("proving: between {} and {}".format(*_bounds(search)), 0, None)
        return search.settled or len(search.nodes) >= MOST_POSITIONS

    def both_parts() -> None:
        search.run(is_over)
        if search.settled:
            plays, further = search.script.plays + _FURTHER_PLAYS, Budget(seconds=_FURTHER_SECONDS)
            alarm.hurry(_FURTHER_SECONDS + _GRACE_SECONDS)
            search.run(lambda: search.script.plays >= plays or not further.seconds)

    if progress:
        progress("proving", 0, None)
    try:
        with _seldom_collecting():
            alarm.call(search.tree.budget.seconds + _GRACE_SECONDS, both_parts)
    except Overrun as cut_off:
        return "the time limit", user_frames(cut_off) or None
    except Undecided:
        return "too many replies" if search.tree.budget.seconds else "the time limit", None
    return f"the limit of {MOST_POSITIONS:,} positions", None


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """Looking for garbage in the tree takes a quarter of the time, but a script may make some."""
    usual = gc.get_threshold()
    gc.set_threshold(100_000, *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def _escape(search: Search, budget: Budget) -> Escape | None:
    if not (last := search.escape):
        return None
    for _ in range(_REPEATS):
        played = search.script.play(last, lambda _: None)
        if not budget.seconds:
            break
    assert played is not None
    return Escape(last.peak.step, last.peak.cost, last.peak.opt, played[1].trace)
