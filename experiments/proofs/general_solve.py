"""`solve` in the general model (docs/proofs/general-value.md)."""

import os
from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import combinations

from ...files.numbering import number
from ...files.reading import read_requests
from ...game.errors import OutOfRange
from ...game.general.rules import GeneralRules
from ...game.players import Edge
from ...opt.general.value import sizes
from ...support.atomic import FilePath
from ...support.budget import Budget
from ...support.errors import InputError
from ...support.interrupts import CtrlC, on_ctrl_c
from .values import GeneralValue

Graph = FilePath | Iterable[Edge]
_NAMED: dict[str, Callable[[int], Iterable[Edge]]] = {
    "ring": lambda n: ((v, (v + 1) % n) for v in range(n)),
    "star": lambda n: ((0, v) for v in range(n)),
    "complete": lambda n: combinations(range(n), 2),
}


def solve_general(
    rules: GeneralRules,
    graph: Graph | None,
    certificate: FilePath | None,
    budget: Budget,
    tell: Callable[[Fraction, Fraction | None], None],
) -> tuple[GeneralValue, CtrlC]:
    edges = _edges("complete" if graph is None else graph, rules)
    search, limited, ctrl_c, stopped_by = None, None, CtrlC(), None
    if not sizes.is_trivial(rules):
        _check_size(rules, graph is not None)
        from ...opt.general.value.placements import AllPlacements
        from ...opt.general.value.search import RatioSearch

        pairs = tuple(sorted({(min(edge), max(edge)) for edge in edges if edge[0] != edge[1]}))
        if not pairs:
            raise InputError("the graph has no edge between two vertices; add one")
        limited = pairs if 2 * len(pairs) < rules.vertices * (rules.vertices - 1) else None
        with on_ctrl_c(budget.expire) as ctrl_c:
            search = RatioSearch(AllPlacements(rules, pairs), budget, tell)
        if search.lower != search.upper:
            stopped_by = "the cap on memory" if search.reached_cap else "the time limit"
            stopped_by = "Ctrl-C" if ctrl_c.pressed else stopped_by
    found = GeneralValue(
        rules.servers,
        rules.k,
        rules.capacity,
        search.lower if search else Fraction(1),
        search.upper if search else Fraction(1),
        alpha=rules.alpha,
        order=rules.order.value,
        graph=limited,
        work_functions=search.listed if search else 0,
        stopped_by=stopped_by,
    )
    if certificate is not None:
        from .general_certificates import write_general_certificate

        write_general_certificate(certificate, found, search)
    return found, ctrl_c


def _check_size(rules: GeneralRules, has_graph: bool) -> None:
    if not sizes.is_searchable(rules):
        raise OutOfRange(
            f"solve takes the general model, even with --graph, only up to α = {sizes.MOST_ALPHA}, "
            f"{sizes.MOST_VERTICES} vertices and {sizes.MOST_PLACEMENTS} placements of them; got "
            f"{rules}. Lower -l, -k, --epsilon or --alpha, or see partlab bounds --alpha"
        )
    if not has_graph:
        hint = ". For a lower bound at this size, add --graph ring or --graph complete"
        sizes.check_exact(rules, sizes.LARGEST_ALPHA, hint)


def _edges(graph: Graph, rules: GeneralRules) -> Iterable[Edge]:
    if isinstance(graph, str) and graph in _NAMED:
        return _NAMED[graph](min(rules.vertices, sizes.MOST_VERTICES))  # no more are searched
    if isinstance(graph, str) and not os.path.exists(os.path.expanduser(graph)):
        raise InputError(f"--graph takes {', '.join(_NAMED)} or an existing file; got {graph}")
    ends = number(read_requests(graph), rules.servers, rules.k, rules.epsilon, "label", 0).ends
    return zip(ends[::2], ends[1::2], strict=True)
