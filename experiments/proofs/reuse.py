"""Recognize a position under other names of the servers, or a few moves away from a known one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby, islice, permutations
from typing import NamedTuple

from .tree import Node, Partition, ScriptTree

MOST_RENAMED = 4  # up to this many servers, every renaming is found
Renaming = tuple[int, ...]
"""For each new name of a server and its color, the old name."""


class Form(NamedTuple):
    """A partition under its standard names. Each renaming that leads there gives each piece its
    place in a vector, which holds the number of vertices for each type on each server.
    """

    key: tuple[tuple[tuple[int, ...], int], ...]
    renamings: list[Renaming]
    places: list[dict[tuple[int, int], int]]


class Forms:
    def __init__(self, tree: ScriptTree) -> None:
        self.tree = tree
        self.of = cache(self._form)

    def vectors(self, node: Node) -> list[list[int]]:
        sizes, vectors = self.tree.sizes, []
        for places in self.of(node.partition).places:
            vector = [0] * len(places)
            for item, count in node.position:
                vector[places[item]] = count * sizes[item[1]]
            vectors.append(vector)
        return vectors

    def _form(self, partition: Partition) -> Form:
        colors, servers = self.tree.colors, self.tree.rules.servers

        def role(color: int) -> list[tuple[int, int, int]]:
            return sorted((sum(colors[t]), colors[t][color], count) for t, count in partition)

        alike = [list(group) for _, group in groupby(sorted(range(servers), key=role), role)]
        renamed = {
            old: sorted((tuple(colors[t][c] for c in old), count, t) for t, count in partition)
            for old in islice(_orders(alike), 24)
        }
        keys = {old: tuple(entry[:2] for entry in entries) for old, entries in renamed.items()}
        form = Form(min(keys.values()), [], [])
        for old, entries in renamed.items():
            if keys[old] == form.key:
                items = [(server, type) for *_, type in entries for server in old]
                form.renamings.append(old)
                form.places.append({item: place for place, item in enumerate(items)})
        return form


def _orders(groups: Sequence[list[int]]) -> Iterator[Renaming]:
    """Unlike `product`, this does not list all the permutations of a group before it starts."""
    if not groups:
        yield ()
        return
    for head in permutations(groups[0]):
        for tail in _orders(groups[1:]):
            yield head + tail


class Covers:
    """The nodes so far. One covers a new node if it could move there and have paid no more."""

    def __init__(self, tree: ScriptTree) -> None:
        self._forms = Forms(tree)
        self._by_partition: dict[object, _Nodes] = {}

    def cover_or_add(self, node: Node) -> tuple[Node, Renaming] | None:
        form, vectors = self._forms.of(node.partition), self._forms.vectors(node)
        nodes = self._by_partition.get(form.key)
        if nodes is None:
            nodes = self._by_partition[form.key] = _Nodes(len(vectors[0]))
        for vector, here in zip(vectors, form.renamings, strict=True):
            if other := nodes.covering(vector, node.cost):
                there = self._forms.of(other.partition).renamings[0]
                return other, tuple(color for _, color in sorted(zip(there, here, strict=True)))
        nodes.add(vectors[0], node)
        return None


class _Nodes:
    """The nodes of one partition. Column i holds node i's vector, and then twice its cost."""

    def __init__(self, length: int) -> None:
        import numpy as np

        self._nodes: list[Node] = []
        self._columns = np.zeros((length + 1, 8), np.int32)

    def covering(self, vector: list[int], cost: int) -> Node | None:
        if not self._nodes:
            return None
        # A vertex that moves is missing in one place and extra in another, so it counts twice.
        twice = abs(self._columns[:, : len(self._nodes)].T - [*vector, 0]).sum(axis=1)
        best = int(twice.argmin())
        return self._nodes[best] if twice[best] <= 2 * cost else None

    def add(self, vector: list[int], node: Node) -> None:
        if len(self._nodes) == self._columns.shape[1]:
            self._columns = self._columns.take([*range(len(self._nodes))] * 2, axis=1)
        self._columns[:, len(self._nodes)] = [*vector, 2 * node.cost]
        self._nodes.append(node)
