"""The transitions of a randomized algorithm's placement at one merge, up to symmetry.

A merged piece has a name, since its history may tell it from its twins. Single vertices of one
color have none. docs/proofs/solving.md proves that this loses nothing.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import accumulate, combinations_with_replacement, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..minimax.blind import Blind

Array = NDArray[Any]
Renaming = tuple[int, ...]
"""The new name of each server, and of its color."""
Placement = tuple[int, ...]
"""The server of each merged piece, and then of the single vertices by color, each color sorted."""
Pair = tuple[int, int]
"""A merge. 0 … ℓ−1 stand for a single vertex of that color, and ℓ + i for merged piece i."""


@dataclass(frozen=True, eq=False)
class Transition:
    """A merge in one shape. Chance picks the single vertices; then the algorithm replies.

    Placement `source[i]` meets the situation `situation[i]` with probability `ways[i] / total`.
    Reply j to situation `answers[j]` costs `price[j]` and leads to placement `target[j]` of
    `after`, where the new piece has the index `slot`. `source` and `answers` are sorted, and
    `first_way` and `first_reply` say where each of their values begins.
    """

    pair: Pair
    after: Shape
    slot: int
    total: int
    source: Array
    situation: Array
    ways: Array
    answers: Array
    price: Array
    target: Array
    first_way: Array
    first_reply: Array

    @cached_property
    def dearest(self) -> Array:
        """For each placement, the most that the cheapest reply can cost."""
        cheapest = self.price[self.first_reply]
        return np.maximum.reduceat(cheapest[self.situation], self.first_way)

    def joined(self, singles: Sequence[int], merged: Sequence[int]) -> tuple[int, ...]:
        """Given a number for each name, the numbers of the merged pieces afterwards. They add."""
        rest = [n for name, n in enumerate(merged, len(singles)) if name not in self.pair]
        rest.insert(self.slot, sum((*singles, *merged)[name] for name in self.pair))
        return tuple(rest)


class Shape:
    """All that the algorithm's moves depend on: the sizes of the merged pieces in rising order,
    the number of single vertices of each color, and the renamings that the history allows.
    """

    def __init__(
        self, sizes: tuple[int, ...], singles: tuple[int, ...], renamings: tuple[Renaming, ...]
    ) -> None:
        self.sizes, self.singles, self.renamings = sizes, singles, renamings
        self.all_sizes = sizes + (1,) * sum(singles)
        self.spans = list(pairwise(accumulate(singles, initial=len(sizes))))
        self.placements: list[Placement] = []
        self.steps: list[Transition] = []
        self._index: dict[Placement, int] = {}

    def renamed(self, placement: Sequence[int], new: Renaming) -> Placement:
        servers = [new[server] for server in placement[: len(self.sizes)]]
        for color in range(len(new)):
            start, end = self.spans[new.index(color)]
            servers += sorted(new[server] for server in placement[start:end])
        return tuple(servers)

    def index(self, placement: Placement) -> int:
        """The number of this placement, which it shares with all that are symmetric to it."""
        if (index := self._index.get(placement)) is None:
            least = min(self.renamed(placement, new) for new in self.renamings)
            index = self._index.setdefault(least, len(self.placements))
            self._index[placement] = index
            if index == len(self.placements):
                self.placements.append(least)
        return index

    def places(self, name: int) -> range:
        """Where in a placement the pieces stand that this half of a pair can mean."""
        piece = name - len(self.singles)
        return range(*self.spans[name]) if piece < 0 else range(piece, piece + 1)


def renamed_pair(pair: Pair, new: Renaming) -> Pair:
    a, b = sorted(new[name] if name < len(new) else name for name in pair)
    return a, b


class Shapes:
    def __init__(self, blind: Blind) -> None:
        self.blind = blind
        self._levels: list[list[Shape]] = [[] for _ in range(blind.servers * blind.k + 1)]
        self.shape = cache(self._shape)

    def _shape(
        self, sizes: tuple[int, ...], singles: tuple[int, ...], renamings: tuple[Renaming, ...]
    ) -> Shape:
        shape = Shape(sizes, singles, renamings)
        self._levels[len(shape.all_sizes)].append(shape)
        return shape

    def explore(self) -> Iterator[Shape]:
        """Find every step. Shapes with more pieces go first, so each knows all its placements."""
        for level in reversed(self._levels):
            for shape in level:
                shape.steps = [self._step(shape, pair) for pair in self._pairs(shape)]
                yield shape

    def _pairs(self, shape: Shape) -> Iterator[Pair]:
        """One of each class of symmetric merges that keep the promise and can cost something."""
        kept = {(a[1], b[1]) for a, b in self.blind.merges((tuple(sorted(shape.all_sizes)),))}
        for pair in combinations_with_replacement(range(self.blind.servers + len(shape.sizes)), 2):
            first, second = map(shape.places, pair)
            if (
                min(len(first), len(second)) > (first == second)
                and (shape.all_sizes[first[0]], shape.all_sizes[second[0]]) in kept
                and pair == min(renamed_pair(pair, new) for new in shape.renamings)
                and any(_apart(shape, pair, placement) for placement in shape.placements)
            ):
                yield pair

    def _step(self, shape: Shape, pair: Pair) -> Transition:
        first, second = map(shape.places, pair)
        picks = [(i, j) for i in first for j in second if i != j]
        a, b = (shape.all_sizes[i] for i in picks[0])
        sizes = [size for i, size in enumerate(shape.sizes) if i not in picks[0]]
        sizes.insert(slot := bisect_right(sizes, a + b), a + b)
        after = self.shape(
            tuple(sizes),
            tuple(count - pair.count(color) for color, count in enumerate(shape.singles)),
            tuple(new for new in shape.renamings if renamed_pair(pair, new) == pair),
        )
        # For each merge that is symmetric to this one, a renaming that turns it into this one.
        turns = {
            renamed_pair(pair, tuple(map(new.index, range(len(new))))): new
            for new in shape.renamings
        }
        situations: dict[tuple[Placement, int, int], int] = {}
        chances, replies = [], []
        for source, placement in enumerate(shape.placements):
            self.blind.budget.spend(1)
            ways: Counter[int] = Counter()
            for new in turns.values():
                at = shape.renamed(placement, new)
                for (x, y), (i, j) in {(at[i], at[j]): (i, j) for i, j in picks}.items():
                    rest = tuple(server for n, server in enumerate(at) if n != i and n != j)
                    key = (rest, y, x) if a == b and y < x else (rest, x, y)
                    number = situations.setdefault(key, len(situations))
                    ways[number] += sum(at[i] == x and at[j] == y for i, j in picks)
            chances += [(source, *way) for way in ways.items()]
        for number, (rest, x, y) in enumerate(situations):
            self.blind.budget.spend(1)
            prices = self._replies(after, slot, rest, (x, a), (y, b))
            replies += [(number, price, target) for target, price in prices.items()]
        chance, reply = np.array(chances).T.copy(), np.array(replies).T.copy()
        firsts = (np.unique(table[0], return_index=True)[1] for table in (chance, reply))
        return Transition(pair, after, slot, len(picks) * len(turns), *chance, *reply, *firsts)

    def _replies(
        self, after: Shape, slot: int, rest: Placement, a: tuple[int, int], b: tuple[int, int]
    ) -> dict[int, int]:
        """The price of each placement that a minimal reply leads to."""
        at = [*rest[:slot], -1, *rest[slot:]]
        spots = list(zip(at, after.all_sizes, strict=True))
        layout = tuple(
            tuple(sorted(size for server, size in (*spots, a, b) if server == here))
            for here in range(self.blind.servers)
        )
        prices: dict[int, int] = {}
        for price, server, shifts in self.blind.replies(layout, a, b):  # cheapest first
            at[slot] = server
            for placement in _shifted(tuple(at), spots, shifts, 0):
                prices.setdefault(after.index(placement), price)
        return prices


def _apart(shape: Shape, pair: Pair, placement: Placement) -> bool:
    """Whether a placement that is symmetric to this one can have the two pieces apart."""
    pairs = {renamed_pair(pair, new) for new in shape.renamings}
    return any(len({placement[i] for n in p for i in shape.places(n)}) > 1 for p in pairs)


def _shifted(
    at: Placement, spots: list[tuple[int, int]], shifts: Sequence[tuple[int, int, int]], start: int
) -> Iterator[Placement]:
    """Each way to choose actual pieces for moves that are given by size."""
    if not shifts:
        yield at
        return
    source, size, target = shifts[0]
    twin = len(shifts) > 1 and shifts[1] == shifts[0]
    for i in range(start, len(at)):
        if at[i] == source and spots[i] == (source, size):
            moved = (*at[:i], target, *at[i + 1 :])
            yield from _shifted(moved, spots, shifts[1:], i + 1 if twin else 0)
