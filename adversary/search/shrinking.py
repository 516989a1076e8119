"""Make a game smaller while it keeps some property. Leaving out edges never breaks the promise."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, compress, groupby
from math import ceil

from ...game.general.rules import GeneralRules
from ...game.players import Edge
from ...game.rules import Rules
from ...game.state import State
from .builder import Builder

_FEW_EDGES, _FEW_REQUESTS = 40, 16  # up to here, changes are tried two at a time


@dataclass(frozen=True)
class Case:
    rules: Rules
    edges: tuple[Edge, ...]
    seed: int

    @property
    def size(self) -> tuple[int, int, int, Fraction, int]:
        rules = self.rules
        return len(self.edges), rules.servers, rules.k, rules.epsilon, getattr(rules, "alpha", 0)


def fewer_edges(
    edges: Sequence[Edge], keeps: Callable[[tuple[Edge, ...]], bool]
) -> tuple[Edge, ...]:
    """Delete ever shorter runs of edges, from the end first."""
    best = tuple(edges)
    run = max(1, len(best) // 2)
    while run:
        for start in reversed(range(0, len(best), run)):
            if keeps(shorter := best[:start] + best[start + run :]):
                best = shorter
        run //= 2
    return best


def shrink(case: Case, keeps: Callable[[Case], bool]) -> Case:
    def keeps_with(edges: tuple[Edge, ...]) -> bool:
        return keeps(replace(case, edges=edges))

    def first_smaller(candidates: Iterator[Case]) -> Case:
        return next((c for c in candidates if c.size < case.size and keeps(c)), case)

    def keeps_pairs(pairs: tuple[Edge, ...]) -> bool:
        return keeps_with(_only(pairs, case.edges))

    general = isinstance(case.rules, GeneralRules)
    few = _FEW_REQUESTS if general else _FEW_EDGES
    while True:
        before = case
        if general:  # a request may count only with all its repeats
            pairs = fewer_edges(list(dict.fromkeys(case.edges)), keeps_pairs)
            case = replace(case, edges=_only(pairs, case.edges))
        case = replace(case, edges=fewer_edges(case.edges, keeps_with))
        case = first_smaller(_simpler(case))
        if case == before and len(case.edges) <= few:
            # Two pieces that must keep equal sizes can only lose an edge each.
            rests = combinations(case.edges, max(0, len(case.edges) - 2))
            case = replace(case, edges=next(filter(keeps_with, rests), case.edges))
        if case == before and len(case.edges) <= few:
            # Bystander pieces may matter only because they fill a server that is too roomy.
            others = _renamings(case) if general else _histories(case)
            case = first_smaller(c for other in others for c in _simpler(other))
        if case == before:
            return case


def _only(pairs: Sequence[Edge], edges: Sequence[Edge]) -> tuple[Edge, ...]:
    return tuple(filter(set(pairs).__contains__, edges))


def _renamings(case: Case) -> Iterator[Case]:
    """The general game with one vertex's requests left out, or given to another."""
    used, k = {vertex for edge in case.edges for vertex in edge}, case.rules.k
    unused = {v // k: v for v in range(case.rules.vertices) if v not in used}  # one to a server
    for old in sorted(used, reverse=True):
        yield replace(case, edges=tuple(edge for edge in case.edges if old not in edge))
        for new in sorted({*used, *unused.values()} - {old}):
            edges = ((new if u == old else u, new if v == old else v) for u, v in case.edges)
            yield replace(case, edges=tuple(edges))


def _histories(case: Case) -> Iterator[Case]:
    """For each piece, the game of only those edges that built it. The latest piece comes first."""
    state = State(case.rules)
    for u, v in case.edges:
        state.join(u, v)
    owners = [state.find(u).vertex for u, _ in case.edges]
    for piece in dict.fromkeys(reversed(owners)):
        yield replace(case, edges=tuple(compress(case.edges, (o == piece for o in owners))))


def _simpler(case: Case) -> Iterator[Case]:
    rules, k = case.rules, case.rules.k
    used = sorted({vertex for edge in case.edges for vertex in edge})

    def moved(to: Rules, new: dict[int, int]) -> Case:
        renamed = [(new[u], new[v]) for u, v in case.edges if u in new and v in new]
        if isinstance(to, GeneralRules):
            return Case(to, tuple(renamed), case.seed)
        builder = Builder(to)
        return Case(to, tuple(edge for pair in renamed for edge in builder.edge(*pair)), case.seed)

    for gone in reversed(range(rules.servers if rules.servers > 1 else 0)):
        new = {v: v - k * (v // k > gone) for v in used if v // k != gone}
        yield moved(replace(rules, servers=rules.servers - 1), new)
    for smaller in sorted({*range(1, min(k, 9)), k // 4, k // 2, k - 1} - {0}):
        new, taken = {}, [0] * rules.servers
        for v in used:
            if taken[v // k] < smaller:
                new[v] = v // k * smaller + taken[v // k]
                taken[v // k] += 1
        for epsilon in rules.epsilon, Fraction(rules.slack, smaller):
            yield moved(replace(rules, k=smaller, epsilon=epsilon), new)
    for epsilon in Fraction(0), Fraction(1, 8), Fraction(1, 2):
        yield replace(case, rules=replace(rules, epsilon=epsilon))
    if isinstance(rules, GeneralRules):
        yield from _cheaper_moves(case, rules)
        for kept in sorted({v // k for v in used}) if rules.servers > 2 else ():
            # Two larger servers: this one, and all others made one.
            sides = [[v for v in used if (v // k == kept) == side] for side in (False, True)]
            size = max(k, *map(len, sides))
            new = {v: s * size + i for s in (0, 1) for i, v in enumerate(sides[s])}
            for slack in 0, rules.slack:
                yield moved(replace(rules, servers=2, k=size, epsilon=Fraction(slack, size)), new)
        # With less room, the server overflows without the first request's help.
        tighter = replace(rules, epsilon=Fraction(max(0, rules.slack - 1), k))
        yield replace(case, rules=tighter)
        yield Case(tighter, tuple(e for e in case.edges if e != case.edges[0]), case.seed)


def _cheaper_moves(case: Case, rules: GeneralRules) -> Iterator[Case]:
    """Games at a lower α, with each run of one request shortened in proportion, or not at all."""
    runs = [(edge, len(list(run))) for edge, run in groupby(case.edges)]
    for alpha in sorted({1, rules.alpha // 2, rules.alpha - 1} - {0, rules.alpha}):
        share = Fraction(alpha, rules.alpha)
        shortened = tuple(edge for edge, count in runs for _ in range(ceil(count * share)))
        for edges in shortened, case.edges:
            yield Case(replace(rules, alpha=alpha), edges, case.seed)
