"""The ratio that one script's moves force from every deterministic algorithm."""

import gc
import time
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from os.path import expanduser, realpath

from ...checker.certificates import MOST_SERVERS, MOST_VERTICES
from ...game.atomic import FilePath, check_output
from ...game.breach import RuleBroken
from ...game.errors import Foul, InputError, OutOfRange
from ...game.frames import user_frames
from ...game.interrupts import best_so_far_is_accepted, on_ctrl_c
from ...game.referee import Progress
from ...game.rules import DEFAULT_EPSILON, Epsilon, Rules
from ...opt.budget import Budget, Undecided
from ...play.duel import checked_seed
from ...play.plugins.lookup import AdversarySpec
from ...play.plugins.watchdog import StepLimit
from ..certificates import write_certificate
from ..solving import DEFAULT_SECONDS
from .certificate import needed_nodes, records
from .nearby import Nearby
from .result import Escape, Proof
from .script import Script
from .search import Search
from .tree import Tree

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
    if not isinstance(time_limit, int | float) or not time_limit >= 0:
        raise InputError(f"the time limit must be at least 0 seconds; got {time_limit!r}")
    _check_outputs(certificate, trace)

    budget, accepted = Budget(seconds=time_limit), best_so_far_is_accepted()
    tree = Tree(rules, budget)
    script = Script(adversary, tree, checked_seed(seed))
    search = Search(script, Nearby(tree) if reuse else None)
    limit = StepLimit(time_limit + _GRACE_SECONDS)  # a script that hangs looks at no budget

    def hurry() -> None:
        budget.expire()
        limit.hurry(_GRACE_SECONDS)

    try:
        with on_ctrl_c(hurry) as ctrl_c:
            stopped_by, stuck_at = _run(search, limit, progress)
            escape = _escape(search, budget)
    except RuleBroken as broken:
        if trace is not None and broken.trace is not None:
            broken.trace.write(trace)
        raise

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


def _check_outputs(certificate: FilePath | None, trace: FilePath | None) -> None:
    if certificate is not None:
        check_output(certificate, "certificate")
    if trace is not None:
        check_output(trace, "trace")
    if certificate and trace and realpath(expanduser(certificate)) == realpath(expanduser(trace)):
        raise InputError(f"the certificate and the trace would both be {trace}; name two files")


def _bounds(search: Search) -> tuple[Fraction, Fraction]:
    if search.escape:
        return search.lower.ratio, search.escape.peak.ratio
    # A step moves at most n vertices, and none while OPT < 2.
    n, servers = search.tree.rules.vertices, search.tree.rules.servers
    return search.lower.ratio, max(Fraction(n * (n - servers), 2), Fraction(1))


def _run(search: Search, limit: StepLimit, progress: Progress | None) -> tuple[str, str | None]:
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
            plays, end = search.script.plays + _FURTHER_PLAYS, time.monotonic() + _FURTHER_SECONDS
            limit.hurry(_FURTHER_SECONDS + _GRACE_SECONDS)
            search.run(lambda: search.script.plays >= plays or time.monotonic() > end)

    if progress:
        progress("proving", 0, None)
    try:
        with limit.armed(), _seldom_collecting():
            limit.call(both_parts)
    except Foul as cut_off:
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
