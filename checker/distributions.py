"""The checker of a distribution over inputs, by its best response (docs/proofs/solving.md)."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from heapq import heappop, heappush
from math import factorial, lcm, prod
from typing import Any

from .packings import Colors, cheapest_packing
from .records import Rejected, Verification, pair_of, require, sizes_of

MAX_WORK = 10**7
_MAX_DENOMINATOR = 10**1000

Piece = tuple[int, int, int]
"""Its name, size and server. A single vertex is named by its color."""
Position = tuple[Piece, ...]


class Prefix:
    """The inputs that begin with the same merges, which no algorithm can tell apart so far.

    `orders` counts the orders in which the vertices that are still single could be drawn.
    """

    def __init__(self, name: int, orders: int) -> None:
        self.name, self.orders = name, orders
        self.probability = Fraction(0)
        self.next: dict[tuple[int, int], Prefix] = {}


class DistributionChecker:
    def __init__(self, header: dict[str, Any]) -> None:
        require(header.get("kind") == "distribution", '"kind" must be "distribution" or "strategy"')
        self.sizes = sizes_of(header)
        self.servers, self.k, self.capacity = self.sizes.values()
        self.value = _fraction(header, "value")
        self.small = self.servers <= 6 and self.servers * self.k <= 32
        self.root = Prefix(self.servers - 1, 1)
        self.inputs, self.work, self.denominator, self.mean_opt = 0, 0, 1, Fraction(0)
        self.opt, self.to_pay = cache(self._opt), cache(self._to_pay)

    def spend(self, work: int) -> None:
        self.work += work
        require(self.work <= MAX_WORK, "the distribution is too large to check")

    def read(self, record: dict[str, Any]) -> None:
        probability, merges = _fraction(record, "probability"), record.get("merges")
        if not isinstance(merges, list):
            raise Rejected('"merges" must be a list of pairs')
        self.denominator = lcm(self.denominator, probability.denominator)
        require(self.denominator < _MAX_DENOMINATOR, "the probabilities are too long to check")
        self.spend(50 * (1 + len(merges)))
        self.inputs += 1
        self.root.probability += probability
        if not merges:
            return
        require(self.small, "the game is too large to check")
        names = range(self.servers)
        colors = [tuple(int(c == name) for c in names) for name in names]
        left, prefix = Counter(dict.fromkeys(names, self.k)), self.root
        for merge in merges:
            a, b = sorted(pair_of(merge, len(colors), len(colors)))
            left.subtract([a, b])
            require(min(left[a], left[b]) >= 0, f"the merge {merge} names a piece that is used up")
            left[len(colors)] = 1
            orders = prod(factorial(left[name]) for name in names)
            prefix = prefix.next.setdefault((a, b), Prefix(len(colors), orders))
            prefix.probability += probability
            colors.append(tuple(map(sum, zip(colors[a], colors[b], strict=True))))
        self.mean_opt += probability * self.opt(tuple(sorted(colors[n] for n in left.elements())))

    def finish(self) -> Verification:
        total = self.root.probability
        require(total == 1, f"the probabilities add up to {_short(total)}, not 1")
        forced = Fraction(1)  # as for the empty game
        if self.mean_opt:
            start = tuple((s, 1, s) for s in range(self.servers) for _ in range(self.k))
            unit = self.denominator * factorial(self.k) ** self.servers
            forced = max(forced, Fraction(self.to_pay(self.root, start), unit) / self.mean_opt)
        require(forced == self.value, f"the inputs force {_short(forced)}, not the stated value")
        return Verification(True, value=forced, randomized=True, inputs=self.inputs, **self.sizes)

    def _opt(self, pieces: tuple[Colors, ...]) -> int:
        self.spend((self.k + 1) ** self.servers * self.servers)
        opt = cheapest_packing(self.servers, self.k, pieces)
        if opt is None:
            raise Rejected("this input breaks the promise")
        return opt

    def _to_pay(self, prefix: Prefix, position: Position) -> int:
        """The least cost from here on, summed over the inputs and the orders of drawing vertices.

        Each input counts with its probability times `denominator`, so this is a whole number.
        """
        total = 0
        for (a, b), after in prefix.next.items():
            self.spend(len(position))
            weight = int(after.probability * self.denominator) * after.orders
            for first, ways, others in _draws(position, a):
                for second, more_ways, rest in _draws(others, b):
                    total += ways * more_ways * self.best_reply(after, weight, rest, first, second)
        return total

    def best_reply(self, after: Prefix, weight: int, rest: Position, a: Piece, b: Piece) -> int:
        """Try the replies, cheapest first. One with a needless move can be left out."""
        queue: list[tuple[int, Position, Position]] = []  # price, moved and unmoved pieces
        for server in [a[2]] if a[2] == b[2] else range(self.servers):
            price = a[1] * (server != a[2]) + b[1] * (server != b[2])
            heappush(queue, (price, ((after.name, a[1] + b[1], server),), rest))
        totals: list[int] = []
        previous = None
        while queue and not (totals and queue[0][0] * weight >= totals[0]):
            price, moved, unmoved = reply = heappop(queue)
            if reply == previous:
                continue
            previous, loads = reply, [0] * self.servers
            for _, size, server in moved + unmoved:
                loads[server] += size
            self.spend(len(rest) + 1)
            if max(loads) <= self.capacity:
                heappush(
                    totals, price * weight + self.to_pay(after, tuple(sorted(moved + unmoved)))
                )
                continue
            full = loads.index(max(loads))  # some piece has to leave it, and none need move twice
            for name, size, _ in {piece for piece in unmoved if piece[2] == full}:
                self.spend(self.servers)
                others = _without(unmoved, (name, size, full))
                for target in set(range(self.servers)) - {full}:
                    more = tuple(sorted((*moved, (name, size, target))))
                    heappush(queue, (price + size, more, others))
        return totals[0]


def _draws(position: Position, name: int) -> Iterator[tuple[Piece, int, Position]]:
    """Each piece of this name, how many like it there are, and the position without it."""
    for piece in {piece for piece in position if piece[0] == name}:
        yield piece, position.count(piece), _without(position, piece)


def _without(position: Position, piece: Piece) -> Position:
    index = position.index(piece)
    return position[:index] + position[index + 1 :]


def _fraction(record: dict[str, Any], key: str) -> Fraction:
    text = str(record.get(key))
    positive = re.fullmatch(r"[1-9][0-9]{0,999}(/[1-9][0-9]{0,999})?", text)
    require(positive is not None, f'"{key}" must be a positive fraction, such as "2/3"')
    return Fraction(text)


def _short(number: Fraction) -> str:
    return str(number) if len(str(number)) <= 60 else str(number)[:60] + "…"
