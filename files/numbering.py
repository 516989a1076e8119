"""The numbering of labels as vertices, which fixes where each starts, and the choice of ℓ and k."""

from __future__ import annotations

import os
from array import array
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..game.players import stream
from ..game.rules import DEFAULT_EPSILON, Epsilon, Rules
from ..support.atomic import FilePath
from ..support.errors import InputError
from ..support.values import whole
from .labels import canonical, in_order, is_numeric, lookalikes_note
from .placement import read_placement
from .requests import Requests
from .tables.rows import is_missing

Placement = FilePath | Mapping[Any, Any]
_DEFAULT_SERVERS = 4


@dataclass(frozen=True)
class Numbered:
    """Requests as vertex numbers, two each in `ends`. `labels[v]` names v, if labels differ."""

    rules: Rules
    ends: array[int]
    vertices: int
    labels: tuple[Any, ...] | None
    notes: tuple[str, ...]


def number(
    requests: Requests,
    servers: int | None,
    k: int | None,
    epsilon: Epsilon | None,
    placement: Placement,
    seed: int,
    encoding: str | None = None,
    strict: bool = False,
) -> Numbered:
    labels = canonical(requests.labels)
    distinct = set(labels)
    notes: list[str] = []
    servers = None if servers is None else whole(servers, "the number of servers (-l)", 1)
    k = None if k is None else whole(k, "k", 1)
    if recorded := requests.rules:
        if None in (servers, k, epsilon):
            notes.append("took what was not given of ℓ, k and ε from the trace")
        servers, k = servers or recorded.servers, k or recorded.k
        epsilon = recorded.epsilon if epsilon is None else epsilon
    epsilon = DEFAULT_EPSILON if epsilon is None else epsilon

    vertex: dict[Any, int] | None
    if placement in ("label", "shuffled"):
        rules = _rules_for(len(distinct), servers, k, epsilon, notes)
        vertex = _by_label(requests, labels, distinct, rules, notes)
        if placement == "shuffled":
            order = list(range(rules.vertices))
            stream(seed, "placement").shuffle(order)
            vertex = {label: order[vertex[label] if vertex else label] for label in distinct}
            notes[-1] = f"placed the labels at random, with seed {seed}"
    else:
        start = _starting_servers(placement, _ordered(requests, labels), encoding, strict, notes)
        rules, vertex = _as_placed(start, servers, k, epsilon, notes)
        # A row of totals looks like one more vertex, and changes ℓ or k.
        if unused := [label for label in start if label not in distinct]:
            notes[-1] += f"; {len(unused):,} of them, such as {unused[-1]!r}, are in no request"
    notes += filter(None, [lookalikes_note(labels)])

    numbers = labels if vertex is None else [vertex[label] for label in labels]
    ends = array("i", map(numbers.__getitem__, requests.ends))
    named: list[Any] | None = None
    if vertex is not None:
        named = [None] * rules.vertices
        for label, v in vertex.items():
            named[v] = label
    return Numbered(rules, ends, len(distinct), tuple(named) if named else None, tuple(notes))


def _rules_for(
    count: int, servers: int | None, k: int | None, epsilon: Epsilon, notes: list[str]
) -> Rules:
    chosen = []
    Rules.checked(servers or 1, k or 1, epsilon)  # before a huge number is put in words
    if servers is None:
        default = _DEFAULT_SERVERS if count >= 2 * _DEFAULT_SERVERS else 2
        servers = max(1, -(-count // k)) if k else default
        chosen.append(f"ℓ = {servers}")
    if k is None:
        k = max(1, -(-count // servers))
        chosen.append(f"k = {k}")
    if chosen:
        notes.append(f"chose {' and '.join(chosen)} for {count:,} vertices; -l and -k set them")
    if servers * k < count:
        raise InputError(
            f"{count:,} vertices do not fit ℓ·k = {servers}·{k} = {servers * k:,}; "
            f"use -k {-(-count // servers)} or -l {-(-count // k)}"
        )
    return Rules.checked(servers, k, epsilon)


def _are_indices(labels: set[Any], count: int) -> bool:
    return all(type(label) is int and 0 <= label < count for label in labels)


def _by_label(
    requests: Requests, labels: Sequence[Any], distinct: set[Any], rules: Rules, notes: list[str]
) -> dict[Any, int] | None:
    numbers = requests.numbers
    if numbers and max(numbers) < rules.vertices and labels != list(numbers):
        first = min(range(len(labels)), key=numbers.__getitem__)
        notes.append(f"kept the file's numbering: {labels[first]!r} is vertex {numbers[first]}")
        return dict(zip(labels, numbers, strict=True))
    if _are_indices(distinct, rules.vertices):
        notes.append("took the labels as vertex numbers")
        return None
    words = [index for index, label in enumerate(labels) if not is_numeric(label)]
    note = f"sorted the labels as {'text' if words else 'numbers'} and numbered them from 0"
    # A few words among numbers are often a typo, and they change the whole order.
    if words and 2 * len(words) <= len(labels) and words[0] in requests.ends:
        word, where = labels[words[0]], requests.where(requests.ends.index(words[0]) // 2)
        if is_missing(str(word)):
            raise InputError(f"{where}: {word!r} marks a missing vertex; fill it in or remove it")
        note += f", because {word!r} ({where}) is not a number"
    notes.append(note)
    return {label: v for v, label in enumerate(in_order(distinct))}


def _ordered(requests: Requests, labels: list[Any]) -> list[Any]:
    if requests.numbers is None:
        return in_order(set(labels))
    return list(
        dict.fromkeys(label for _, label in sorted(zip(requests.numbers, labels, strict=True)))
    )


def _starting_servers(
    placement: Placement, labels: list[Any], encoding: str | None, strict: bool, notes: list[str]
) -> dict[Any, Any]:
    if isinstance(placement, Mapping):
        name = "the placement"
        keys, values = canonical(list(placement)), canonical(list(placement.values()))
        start = dict(zip(keys, values, strict=True))
    elif isinstance(placement, str | os.PathLike) and os.path.exists(os.path.expanduser(placement)):
        name = os.fspath(placement)
        start = read_placement(placement, labels, encoding, strict, notes)
    else:
        raise InputError(f"--placement takes label, shuffled or an existing file; got {placement}")
    for label in labels:
        if label not in start:
            if str(label) not in start:
                raise InputError(f"{name} gives no server for vertex {label!r}; add it")
            start[label] = start.pop(str(label))
    return start


def _as_placed(
    start: dict[Any, Any], servers: int | None, k: int | None, epsilon: Epsilon, notes: list[str]
) -> tuple[Rules, dict[Any, int]]:
    held = Counter(start.values())
    fullest, most = held.most_common(1)[0] if held else (None, 1)
    chosen = servers is None or k is None
    servers, k = servers or max(1, len(held)), k or most
    rules = Rules.checked(servers, k, epsilon)
    if chosen:
        notes.append(f"chose ℓ = {servers} and k = {k} to hold the placement; -l and -k set them")
    if len(held) > servers:
        raise InputError(f"the placement uses {len(held)} servers; pass -l {len(held)}")
    if most > k:
        raise InputError(
            f"the placement puts {most} vertices on server {fullest}; pass -k {most}, and "
            "--epsilon 0 if the capacity is to stay at that"
        )
    names = range(servers) if _are_indices(set(held), servers) else in_order(set(held))
    free = {name: index * k for index, name in enumerate(names)}
    vertex = {}
    for label in in_order(set(start)):
        vertex[label] = free[start[label]]
        free[start[label]] += 1
    notes.append("placed the labels on the given servers")
    return rules, vertex
