"""The order of play: that of the file, unless the user asks for the order of time."""

from array import array
from collections.abc import Mapping
from typing import Any

from ..support.errors import InputError
from ..support.values import shown
from .requests import Requests
from .tables.column_names import names_a_time
from .times import Times, UnreadableTime


def note_disorder(requests: Requests) -> None:
    if not (times := requests.times):
        requests.notes += filter(None, [requests.order_note])
        return
    try:
        found = times.disorder()
    except UnreadableTime as bad:
        requests.notes.append(
            f"did not check that {times.name} is in order, because {bad.cell!r:.62} "
            f"({requests.unit} {bad.line:,}) is no time that partlab reads"
        )
        return
    if found:
        line, backwards = found
        how = "runs backwards" if backwards else "is out of order"
        requests.notes.append(
            f"time {how} in {times.name}, first at {requests.unit} {line:,}, and requests are "
            "played in the order of the file; --sort-by-time plays them in the order of time"
        )


def sort_by_time(requests: Requests, attribute: int | str | None) -> None:
    times = requests.times
    if requests.attributes and (attribute is not None or not times):
        times = _attribute_times(requests, list(requests.attributes()), attribute)
    if not times:
        fix = "name its column with --time-column" if requests.columns else "do not sort it"
        raise InputError(f"found no time in {requests.name}; {fix}")
    try:
        order, *others = times.orders()
    except UnreadableTime as bad:
        raise InputError(
            f"{_place(requests, requests.lines.index(bad.line))}: cannot sort by {bad.cell!r:.62} "
            f"in {times.name}; write all times as numbers, or all as in 2024-01-31 09:30:00"
        ) from None
    if any(other != order for other in others):
        raise InputError(
            f"{requests.name}: the dates in {times.name} may have the day or the month first, "
            "and the order depends on it; write them as in 2024-01-31"
        )
    ends, lines = requests.ends, requests.lines
    requests.ends = array("i", (ends[2 * i + side] for i in order for side in (0, 1)))
    requests.lines = array("i", (lines[i] for i in order))
    source = requests.name if requests.format == "pairs" else "the file"
    requests.notes.append(f"sorted the requests by {times.name}; ties keep the order of {source}")


def _attribute_times(
    requests: Requests, edges: list[Mapping[Any, Any]], attribute: int | str | None
) -> Times:
    names = list(dict.fromkeys(name for edge in edges for name in edge))
    found: list[Any]
    if attribute is None:
        found = [name for name in names if isinstance(name, str) and names_a_time(name)]
    else:
        found = [attribute] if attribute in names else []
    if len(found) != 1:
        problem = "several times" if found else "no time"
        if attribute is not None:
            problem = f"no edge attribute {shown(attribute)}"
        if names:
            how = 'sort_by_time="NAME"' if requests.format == "pairs" else "--time-column"
            fix = f"name one of the edges' attributes with {how}: {str(found or names)[1:-1]:.300}"
        elif requests.format == "pairs":
            fix = "pass a graph whose edges have times, or its edges(data=True), or do not sort"
        else:
            fix = "do not sort it"
        raise InputError(f"found {problem} in {requests.name}; {fix}")
    (name,) = found
    for request, edge in enumerate(edges):
        if edge.get(name) is None:
            raise InputError(
                f"{_place(requests, request)}: this edge has no {name!r}; give every edge a time"
            )
    cells = [(line, edge[name]) for line, edge in zip(requests.lines, edges, strict=True)]
    return Times(f"the edge attribute {name!r}", cells.__iter__)


def _place(requests: Requests, request: int) -> str:
    """Where a request is. Its position would not help to find it in a graph."""
    if requests.format != "pairs":
        return requests.where(request)
    ends = tuple(requests.labels[end] for end in requests.ends[2 * request : 2 * request + 2])
    return f"{requests.where(request)}, {shown(ends)}"
