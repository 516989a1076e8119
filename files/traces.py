"""Read a trace."""

from __future__ import annotations

import json
from array import array
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from ..game.errors import InputError
from ..game.rules import Rules, whole
from ..game.trace import FORMAT, VERSION, Log, Trace
from .requests import Requests
from .text import Text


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
    if header.get("format") == "partlab-certificate":
        raise InputError("this is a certificate, not one game; check it with partlab verify")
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


def _read(text: Text) -> tuple[Trace, array[int]]:
    """The trace, unchecked but for its form, and the line of each step."""
    records = _records(text)
    line, header = next(records, (1, {}))
    try:
        rules = _rules(header)
    except InputError as error:
        raise text.error(line, str(error)) from None
    log, lines, ending = Log(), array("i"), None

    def pair(line: int, value: Any, second: int, form: str) -> list[int]:
        match value:
            case [a, b] if (
                type(a) is type(b) is int and 0 <= a < rules.vertices and 0 <= b < second
            ):
                return [a, b]
        raise text.error(line, f"expected {form} with vertices 0 to {rules.vertices - 1}")

    for line, record in records:
        if ending is not None:
            raise text.error(line, "the trace goes on after its closing line")
        if "cost" in record and "edge" not in record:
            ending = record
            continue
        log.edges.extend(pair(line, record.get("edge"), rules.vertices, '"edge": [u, v]'))
        moves = record.get("moves", [])
        for move in moves if isinstance(moves, list) else [moves]:
            log.moves.extend(pair(line, move, rules.servers, "moves [vertex, server]"))
        log.ends.append(len(log.moves))
        lines.append(line)
    return Trace(rules, log, header, ending), lines


def load_trace(text: Text) -> Trace:
    return _read(text)[0]


def read_trace(text: Text) -> Requests:
    trace, lines = _read(text)
    requests = Requests(text.name, "trace", rules=trace._rules, notes=["read the edges of a trace"])
    if trace._ending is None and "broken" not in trace._about:
        requests.notes.append("the trace has no closing line, so it may be cut short")
    return requests.collect((line, *edge) for line, edge in zip(lines, trace.edges(), strict=True))


def from_trace(trace: Trace) -> Requests:
    requests = Requests("the given trace", "pairs", rules=trace._rules)
    return requests.collect((step, u, v) for step, (u, v) in enumerate(trace.edges(), 1))
