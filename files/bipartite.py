"""Bipartite tables, in which user 0 and item 0 are two vertices."""

from array import array
from typing import Any

from .labels import as_whole, canonical
from .requests import Requests
from .tables.column_names import name_different_kinds


def bipartite_warning(requests: Requests, names: list[str]) -> str | None:
    """A warning if the columns name different kinds of thing, yet count from the same number."""
    if len(names) != 2 or not name_different_kinds(*names):
        return None
    first, second = (_least(requests, side) for side in (0, 1))
    if first is None or first != second:
        return None
    a, b = (name[:60] for name in names)
    return (
        f"warning: this table may be bipartite: {a} and {b} both count from {first}, and {a} "
        f"{first} was read as the same vertex as {b} {first}; --bipartite keeps the sides apart"
    )


def _least(requests: Requests, side: int) -> int | None:
    numbers = (as_whole(requests.labels[index]) for index in set(requests.ends[side::2]))
    # A negative label rather marks a missing vertex.
    return min((n for n in numbers if n is not None and n >= 0), default=None)


def separate_sides(requests: Requests) -> None:
    """Give the requests' second ends labels that no first end has, and that sort after them."""
    if not requests.lines:
        return
    first, second = (_side(requests, side) for side in (0, 1))
    if all(type(label) is int for side in (first, second) for label in side.values()):
        offset = max(first.values()) + 1 - min(1, *second.values())
        second = {index: offset + label for index, label in second.items()}
        how = f"vertex v of the second side has the label {offset} + v"
    else:
        # A placement file can only spell text. In Python, text would confuse 1 with "1".
        tagged = (lambda *parts: parts) if requests.format == "pairs" else "{}:{}".format
        first = {index: tagged(1, label) for index, label in first.items()}
        second = {index: tagged(2, label) for index, label in second.items()}
        how = f"each label has its side in front, as in {second[requests.ends[1]]!r:.80}"
    rows = zip(requests.lines, requests.ends[::2], requests.ends[1::2], strict=True)
    requests.labels, requests.ends, requests.lines = [], array("i"), array("i")
    requests.collect((line, first[u], second[v]) for line, u, v in rows)
    requests.notes.append(f"the graph is bipartite, so {how}")


def _side(requests: Requests, side: int) -> dict[int, Any]:
    """The labels of one side, by their index."""
    indices = list(set(requests.ends[side::2]))
    return dict(zip(indices, canonical([requests.labels[i] for i in indices]), strict=True))
