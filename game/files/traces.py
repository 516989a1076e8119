"""Read the rules and the edges of a trace."""

from __future__ import annotations

import json
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from partlab.game.errors import InputError
from partlab.game.files.requests import Requests
from partlab.game.files.text import Text
from partlab.game.rules import Rules, whole
from partlab.game.trace import FORMAT, VERSION, Trace


def _records(text: Text) -> Iterator[tuple[int, dict[str, Any]]]:
    for number, line in enumerate(text.lines(), 1):
        if line.strip():
            try:
                record = json.loads(line)
            except (ValueError, RecursionError):
                record = None
            if not isinstance(record, dict):
                raise text.error(number, "a trace holds one JSON object on each line; this is not")
            yield number, record


def _rules(header: dict[str, Any]) -> Rules:
    if header.get("format") != FORMAT:
        raise InputError("this is JSON but not a partlab trace; export the edges as CSV")
    if header.get("version") != VERSION:
        raise InputError(
            f"the trace has format version {header.get('version')!r}, and this partlab reads "
            f"version {VERSION}; upgrade partlab"
        )
    k = whole(header.get("k"), "k", 1)
    capacity = whole(header.get("capacity"), "the capacity", k)
    epsilon = header.get("epsilon", Fraction(capacity - k, k))
    rules = Rules.checked(whole(header.get("servers"), "servers", 1), k, epsilon)
    if rules.capacity != capacity:
        raise InputError(f"the capacity {capacity} is not k + ⌊εk⌋ = {rules.capacity}")
    return rules


def read_trace(text: Text) -> Requests:
    records = _records(text)
    line, header = next(records, (1, {}))
    try:
        rules = _rules(header)
    except InputError as error:
        raise text.error(line, str(error)) from None
    requests = Requests(text.name, "trace", rules=rules, notes=["read the edges of a trace"])

    def rows() -> Iterator[tuple[int, int, int]]:
        closed = False
        for line, record in records:
            match record:
                case _ if closed:
                    raise text.error(line, "the trace goes on after its closing line")
                case {"edge": [u, v]} if all(
                    type(end) is int and 0 <= end < rules.vertices for end in (u, v)
                ):
                    yield line, u, v
                case {"cost": _} if "edge" not in record:
                    closed = True
                case _:
                    raise text.error(
                        line, f'expected "edge": [u, v] with vertices 0 to {rules.vertices - 1}'
                    )
        if not closed and "broken" not in header:
            requests.notes.append("the trace has no closing line, so it may be cut short")

    return requests.collect(rows())


def from_trace(trace: Trace) -> Requests:
    requests = Requests("the given trace", "pairs", rules=trace._rules)
    return requests.collect((step, u, v) for step, (u, v) in enumerate(trace.edges(), 1))
