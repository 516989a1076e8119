"""The worst input for a given algorithm, which is treated as a black box with memory."""

from ...adversary.search.enumeration import Enumeration
from ...adversary.search.shrinking import fewer_edges
from ...game.atomic import FilePath, check_output
from ...game.breach import RuleBroken
from ...game.errors import InputError
from ...game.players import Edge, oblivious
from ...game.referee import Progress
from ...game.rules import DEFAULT_EPSILON, Epsilon, Rules, whole
from ...play.duel import checked_seed
from ...play.plugins.lookup import AlgorithmSpec, algorithm_factory, name_of
from ...play.ratios import ratio_of
from ..estimates import estimate
from .arena import OPT_SECONDS, TRAINING_SEEDS, Arena
from .beam import vary_games
from .exhaustive import exhaust
from .result import FRESH_SEEDS, Attack

MAX_VERTICES = 4096
_EXHAUST_UP_TO = 50_000
_SEARCH_GAMES = 3000


def attack(
    algorithm: AlgorithmSpec,
    servers: int,
    k: int,
    *,
    epsilon: Epsilon = DEFAULT_EPSILON,
    budget: int | None = None,
    seed: int = 0,
    trace: FilePath | None = None,
    progress: Progress | None = None,
) -> Attack:
    """Play every game if there are at most `budget`, and otherwise search for that many."""
    rules = Rules.checked(servers, k, epsilon)
    if rules.vertices > MAX_VERTICES:
        raise InputError(f"attack searches games of up to {MAX_VERTICES} vertices; lower -l or -k")
    budget = None if budget is None else whole(budget, "--budget", 1)
    if trace is not None:
        check_output(trace, "trace")
    make = algorithm_factory(algorithm)
    arena = Arena(rules, name_of(algorithm), make, checked_seed(seed), progress)
    try:
        found = _worst(arena, budget)
    except RuleBroken as broken:
        if trace is not None and broken.trace is not None:
            broken.trace.write(trace)
        raise
    if trace is not None:
        found.witness.trace.write(trace)
    return found


def _worst(arena: Arena, budget: int | None) -> Attack:
    everything = Enumeration(arena.rules)
    count = everything.count()
    found = None
    if count is not None and count <= (budget or _EXHAUST_UP_TO):
        arena.budget = count
        found = exhaust(arena, everything)
    exhausted = found is not None
    if found is None:
        arena.games = 0
        arena.budget = budget or min(_SEARCH_GAMES, 200 * _SEARCH_GAMES // arena.rules.vertices)
        found = vary_games(arena)
    edges, cost = found
    games = arena.games
    if arena.progress:
        arena.progress("shortening the witness", 0, None)
    arena.progress = None
    arena.expect(cost == arena.play(lambda *_: edges, arena.seed).cost)
    edges = _shortened(arena, edges)
    witness = arena.play(oblivious(lambda *_: edges), arena.seed, OPT_SECONDS * 15)
    assert witness.ratio is not None
    if not arena.random:
        return Attack(witness.ratio, "exact" if exhausted else "at least", None, games, witness)

    # The winner was chosen for its luck on the training seeds, so it is measured anew.
    costs = arena.costs(edges, 1 + TRAINING_SEEDS, FRESH_SEEDS)
    opt = witness.opt.upper or 0
    mean = estimate([(cost, opt) for cost in costs]) if opt else None
    ratio = ratio_of(sum(costs), opt * len(costs))
    return Attack(ratio, "estimate", (mean.low, mean.high) if mean else None, games, witness)


def _shortened(arena: Arena, edges: tuple[Edge, ...]) -> tuple[Edge, ...]:
    """Leave out edges while OPT stays exact and the ratio does not fall."""
    limit = arena.games + max(50, arena.budget // 4)
    best = arena.ratio(arena.play(lambda *_: edges, arena.seed, OPT_SECONDS))

    def keeps(shorter: tuple[Edge, ...]) -> bool:
        nonlocal best
        if arena.games > limit:
            return False
        game = arena.play(lambda *_: shorter, arena.seed)
        if not game.opt.exact and ratio_of(game.cost, game.opt.lower) >= best:
            game = arena.play(lambda *_: shorter, arena.seed, OPT_SECONDS)
        if not game.opt.exact or (ratio := arena.ratio(game)) < best:
            return False
        best = ratio
        return True

    return fewer_edges(edges, keeps)
