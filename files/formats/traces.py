"""The reader of traces."""

from __future__ import annotations

import json
from array import array
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from ...game.general import trace as general
from ...game.general.rules import GeneralRules, rules_for
from ...game.limits import MAX_REQUESTS
from ...game.rules import Rules
from ...game.trace import FORMAT, VERSION, Log, Trace
from ...support.errors import InputError
from ...support.values import shown, whole
from ..requests import Requests
from ..text import Text

_VERSIONS = {FORMAT: VERSION, general.FORMAT: general.VERSION}
_KINDS = {str: "text", int: "a whole number", dict: "a JSON object", list: "a list"}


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
    _check_types(header, format=str)
    if header.get("format") in ("partlab-certificate", "partlab-general-certificate"):
        raise InputError("this is a certificate, not one game; check it with partlab verify")
    if header.get("format") not in _VERSIONS:
        raise InputError("this is JSON but not a partlab trace; export the edges as CSV")
    newest = _VERSIONS[header["format"]]
    if (version := whole(header.get("version"), '"version"', 1)) != newest:
        raise InputError(
            f"the trace has format version {shown(version)}, and this partlab reads "
            f"version {newest}; upgrade partlab"
        )
    _check_types(header, algorithm=str, adversary=str, partlab=str, seed=int, broken=dict)
    _check_types(header.get("broken") or {}, side=str, step=int, reason=str)
    k = whole(header.get("k"), "k", 1)
    capacity = whole(header.get("capacity"), "the capacity", k)
    epsilon = header.get("epsilon", Fraction(capacity - k, k))
    alpha = order = None
    if header["format"] == general.FORMAT:
        _check_types(header, order=str)
        alpha, order = whole(header.get("alpha"), '"alpha"', 1), header.get("order")
    rules = rules_for(whole(header.get("servers"), "servers", 1), k, epsilon, alpha, order)
    if rules.capacity != capacity:
        raise InputError(f"the capacity {shown(capacity)} is not k + ⌊εk⌋ = {rules.capacity}")
    return rules


def _check_types(record: dict[str, Any], **kinds: type) -> None:
    """These keys may be left out, or null."""
    for key, kind in kinds.items():
        if record.get(key) is not None and type(record[key]) is not kind:
            raise InputError(f'"{key}" must be {_KINDS[kind]}; got {shown(record[key])}')


def _pair(value: Any, rules: Rules, second: int, form: str) -> list[int]:
    match value:
        case [a, b] if type(a) is type(b) is int and 0 <= a < rules.vertices and 0 <= b < second:
            return [a, b]
    raise InputError(
        f"expected {form}, with vertices 0 to {rules.vertices - 1} and servers 0 to "
        f"{rules.servers - 1}; got {shown(value)}"
    )


def _check_ending(ending: dict[str, Any], rules: Rules, steps: int) -> None:
    _check_types(ending, opt=dict)
    opt = ending.get("opt") or {}
    _check_types(opt, placement=list, schedule=list)
    for move in opt.get("placement") or ():
        _pair(move, rules, rules.servers, "a placement of [vertex, server] pairs")
    for move in opt.get("schedule") or ():
        if not isinstance(move, list) or not move:
            raise InputError(f"a schedule's move is [step, vertex, server]; got {shown(move)}")
        whole(move[0], "a schedule's step", 1)
        _pair(move[1:], rules, rules.servers, "[vertex, server] after a schedule's step")
    whole(ending["cost"], '"cost"', 0)
    n, count = rules.vertices, "merges"
    limits = {"cost": n * n, "merges": n, "peak_load": n, "lower": n, "upper": n}
    if isinstance(rules, GeneralRules):
        count, keys = "requests", ("cost", "requests", "remote", "moved", "lower", "upper")
        limits = {"peak_load": n} | dict.fromkeys(keys, MAX_REQUESTS * (1 + rules.alpha * n))
    for key, most in limits.items():
        value = (opt if key in ("lower", "upper") else ending).get(key)
        if value is not None and whole(value, f'"{key}"', 0) > most:
            raise InputError(f'"{key}" cannot be {shown(value)} in a game of {n:,} vertices')
    if (ending.get(count) or 0) > steps:
        raise InputError(
            f"this line declares {ending[count]:,} steps, but the file holds {steps:,}; "
            "fetch the whole file or, if you removed steps on purpose, remove this line too"
        )


def _read(text: Text) -> tuple[Trace, array[int]]:
    """The trace, unchecked but for its form, and the line of each step."""
    records = _records(text)
    line, header = next(records, (1, {}))
    try:
        rules = _rules(header)
    except InputError as error:
        raise text.error(line, str(error)) from None
    for key in "algorithm", "adversary":
        if header.get(key):  # half a surrogate pair is valid JSON, but cannot be drawn
            header[key] = header[key].encode(errors="replace").decode()
    log, lines, ending = Log(), array("i"), None
    key = "request" if isinstance(rules, GeneralRules) else "edge"
    for line, record in records:
        try:
            if ending is not None:
                raise InputError("the trace goes on after its closing line")
            if "cost" in record and key not in record:
                _check_ending(ending := record, rules, len(lines))
                continue
            log.edges.extend(_pair(record.get(key), rules, rules.vertices, f'"{key}": [u, v]'))
            moves = record.get("moves", [])
            for move in moves if isinstance(moves, list) else [moves]:
                log.moves.extend(_pair(move, rules, rules.servers, "moves [vertex, server]"))
        except InputError as error:
            raise text.error(line, str(error)) from None
        log.ends.append(len(log.moves))
        lines.append(line)
    if isinstance(rules, GeneralRules):
        return general.GeneralTrace(rules, log, header, ending), lines
    return Trace(rules, log, header, ending), lines


def load_trace(text: Text) -> Trace:
    return _read(text)[0]


def read_trace(text: Text) -> Requests:
    trace, lines = _read(text)
    requests = Requests(text.name, "trace", rules=trace.rules, notes=["read the edges of a trace"])
    if trace.totals is None and not trace.header.broken:
        requests.notes.append("the trace has no closing line, so it may be cut short")
    return requests.collect((line, *edge) for line, edge in zip(lines, trace.edges(), strict=True))


def from_trace(trace: Trace) -> Requests:
    requests = Requests("the given trace", "pairs", rules=trace.rules, unit="pair")
    return requests.collect((step, u, v) for step, (u, v) in enumerate(trace.edges(), 1))
