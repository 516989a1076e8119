"""Make a game smaller while it keeps some property. Leaving out edges never breaks the promise."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, compress

from ...game.players import Edge
from ...game.rules import Rules
from ...game.state import State
from .builder import Builder

_FEW_EDGES = 40


@dataclass(frozen=True)
class Case:
    rules: Rules
    edges: tuple[Edge, ...]
    seed: int

    @property
    def size(self) -> tuple[int, int, int, Fraction]:
        return len(self.edges), self.rules.servers, self.rules.k, self.rules.epsilon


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

    while True:
        before = case
        case = replace(case, edges=fewer_edges(case.edges, keeps_with))
        case = first_smaller(_simpler(case))
        if case == before and len(case.edges) <= _FEW_EDGES:
            # Two pieces that must keep equal sizes can only lose an edge each.
            rests = combinations(case.edges, max(0, len(case.edges) - 2))
            case = replace(case, edges=next(filter(keeps_with, rests), case.edges))
        if case == before and len(case.edges) <= _FEW_EDGES:
            # Bystander pieces may matter only because they fill a server that is too roomy.
            case = first_smaller(c for alone in _histories(case) for c in _simpler(alone))
        if case == before:
            return case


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
        builder = Builder(to)
        renamed = [(new[u], new[v]) for u, v in case.edges if u in new and v in new]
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
            yield moved(Rules(rules.servers, smaller, epsilon), new)
    for epsilon in Fraction(0), Fraction(1, 8), Fraction(1, 2):
        yield replace(case, rules=replace(rules, epsilon=epsilon))
