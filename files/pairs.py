"""The reader of edges given in Python: pairs in any container, or a networkx graph."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Reversible, Set
from typing import Any

from ..support.errors import InputError
from ..support.values import as_int, shown
from .bipartite import separate_sides
from .labels import has_fixed_hash, sort_key
from .requests import Requests

_SET_ITERATOR = type(iter(set[Any]()))
_FIX = "the order decides the game, so pass a list of pairs in the order that you mean"
_SET_ORDER = f"the order of a set is an accident, so its edges were sorted by their labels; {_FIX}"
_GRAPH_ORDER = (
    f"a graph lists its edges node by node, so their order is an accident; {_FIX}, "
    'or sort_by_time="ATTRIBUTE" if the edges have times'
)
_ORDER_OF_ENDS = (
    "an undirected edge has no first end, so the order of its ends is an accident; "
    "it decides between pieces of equal size, so pass tuples or a directed graph to choose it"
)
_ADDRESSES = (
    "warning: labels that print as their address in memory may sort differently in each run; "
    "give their class a __repr__, or use names"
)


def from_pairs(source: Any, timed: bool, bipartite: bool) -> Requests:
    """A graph's isolated nodes count too. With `timed`, the edges' attributes are kept."""
    requests = Requests("the given edges", "pairs", unit="pair")
    if hasattr(source, "nodes") and hasattr(source, "edges"):
        requests.labels, source = list(source.nodes), source.edges
    if not isinstance(source, Iterable):
        raise InputError(f"expected a path, a trace or an iterable of pairs; got {shown(source)}")
    graph = type(source).__module__.startswith("networkx")
    unordered = not graph and _is_unordered(source)
    if graph and timed and callable(source):
        source = source(data=True)
    if unordered:
        source = sorted(source, key=sort_key)
    attributes: list[Mapping[Any, Any]] = []
    set_edges = False

    def rows(edges: Iterable[Any]) -> Iterator[tuple[int, Hashable, Hashable]]:
        nonlocal set_edges
        for position, edge in enumerate(edges, 1):
            u, v, data = _parts(position, edge, graph)
            if isinstance(edge, set | frozenset):
                set_edges = True
                if unordered or not has_fixed_hash((u, v)):
                    u, v = sorted((u, v), key=sort_key)
            if timed:
                attributes.append(data)
            yield position, u, v

    has_nodes = bool(requests.labels)
    requests.collect(rows(source))
    requests.attributes = attributes.__iter__
    if unordered or graph:
        requests.order_note = _SET_ORDER if unordered else _GRAPH_ORDER
    undirected = graph and not type(source).__name__.startswith(("Out", "In"))
    if set_edges or (undirected and timed):  # without times, the note on the order says enough
        requests.notes.append(_ORDER_OF_ENDS)
    if any(map(_prints_its_address, requests.labels)):
        requests.notes.append(_ADDRESSES)
    if bipartite:
        if graph or has_nodes or set_edges:
            raise InputError(
                "bipartite=True needs pairs that have the first side first, which a graph or an "
                "edge that is a set does not promise; pass a list of tuples, or leave it out"
            )
        separate_sides(requests)
    return requests


def _is_unordered(source: Any) -> bool:
    """Whether this is a set. A dict's keys and an ordered set keep the order of their making."""
    viewed = getattr(source, "_mapping", source)  # what a view of collections.abc shows
    return isinstance(viewed, Set | _SET_ITERATOR) and not isinstance(viewed, Reversible)


def _prints_its_address(label: object) -> bool:
    kind = type(label)
    return kind.__repr__ is object.__repr__ and kind.__str__ is object.__str__


def _parts(position: int, edge: Any, graph: bool) -> tuple[Hashable, Hashable, Mapping[Any, Any]]:
    """The two ends and the attributes. networkx may put a key or a value after the ends."""
    try:
        u, v, *rest = [] if isinstance(edge, str | bytes | Mapping) else edge
        hash((u, v))
        has_data = bool(rest) and isinstance(rest[-1], Mapping)
        extra = rest and not graph and not has_data
        if not extra and None not in (u, v) and u == u and v == v:  # NaN differs from itself
            return _plain(u), _plain(v), rest[-1] if has_data else {}
    except InputError:
        raise
    except (TypeError, ValueError):
        pass
    raise InputError(f"pair {position} of the given edges is not two labels: {shown(edge)}")


def _plain(label: Hashable) -> Hashable:
    number = as_int(label)
    if number is not None and number.bit_length() > 10_000:  # Python would not print it
        raise InputError("a label of the given edges has over 3,000 digits; use shorter labels")
    return label if number is None else number
