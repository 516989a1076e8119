"""Check an adversary's strategy. On purpose this shares no code with the search that found it."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import permutations
from math import inf
from typing import Any

from .records import Rejected

Colors = tuple[int, ...]
Position = tuple[tuple[int, Colors], ...]
"""Each piece's server, and its count of each color."""


class StrategyChecker:
    """A node claims: in this position, with at least this much paid, the value can be forced."""

    def __init__(self, servers: int, k: int, capacity: int, value: Fraction) -> None:
        self.servers, self.k, self.capacity, self.value = servers, k, capacity, value
        self.paid: dict[Position, int] = {}
        self.opt = cache(self._opt)

    def read(self, node: dict[str, Any]) -> tuple[Position, int, int, int]:
        match node:
            case {"pieces": [*listed], "cost": int(cost), "merge": [int(a), int(b)]} if all(
                isinstance(piece, list)
                and len(piece) == 1 + self.servers
                and all(type(number) is int and number >= 0 for number in piece)
                and piece[0] < self.servers
                and any(piece[1:])
                for piece in listed
            ):
                position = tuple((piece[0], tuple(piece[1:])) for piece in listed)
                totals = [sum(colors[c] for _, colors in position) for c in range(self.servers)]
                if (
                    self.servers <= 6
                    and bool not in (type(cost), type(a), type(b))
                    and set(totals) == {self.k}
                    and a != b
                    and {a, b} <= set(range(len(position)))
                ):
                    key = self.canonical(position)
                    self.paid[key] = min(cost, self.paid.get(key, cost))
                    return position, cost, a, b
        raise Rejected("this is no position of the game with a cost and a merge")

    def check_start(self) -> None:
        if self.value <= 1:  # stopping at once gives 1
            return
        unit = [tuple(int(c == s) for c in range(self.servers)) for s in range(self.servers)]
        start = tuple(enumerate(unit)) * self.k
        if self.paid.get(self.canonical(start), 1) > 0:
            raise Rejected("the strategy does not cover the start of the game")

    def check(self, position: Position, cost: int, a: int, b: int) -> None:
        """Every legal reply must lose. Pieces get fewer, so no argument can go in a circle."""
        (first, x), (second, y) = position[a], position[b]
        merged = tuple(map(sum, zip(x, y, strict=True)))
        others = sorted(piece for i, piece in enumerate(position) if i not in (a, b))
        opt = self.opt(tuple(sorted([merged, *(colors for _, colors in others)])))
        if opt is None:
            raise Rejected("this merge breaks the promise")
        enough = max(self.value * opt, Fraction(1)) - cost  # a reply this dear loses on the spot
        for server in range(self.servers):
            coming = sum(x) * (server != first) + sum(y) * (server != second)
            loads = [sum(merged) * (s == server) for s in range(self.servers)]
            lost: list[Counter[Any]] = []
            for price, targets in sorted(self.replies(others, loads, coming, enough, ())):
                placed = list(zip(others, targets, strict=True))
                moves = Counter(move for move in placed if move[0][0] != move[1])
                # More moves than a reply that loses cannot help: they could have waited a step.
                if not any(fewer <= moves for fewer in lost):
                    after = ((server, merged), *((to, colors) for (_, colors), to in placed))
                    if self.paid.get(self.canonical(after), inf) > cost + price:
                        raise Rejected(f"the reply that leads to {after} is not answered")
                    lost.append(moves)

    def replies(
        self,
        others: list[tuple[int, Colors]],
        loads: list[int],
        price: int,
        enough: Fraction,
        targets: tuple[int, ...],
    ) -> Iterator[tuple[int, tuple[int, ...]]]:
        """Every legal placement of the other pieces that costs less than `enough`."""
        index = len(targets)
        if price >= enough or max(loads) > self.capacity:
            return
        if index == len(others):
            yield price, targets
            return
        source, colors = others[index]
        twin = index and others[index - 1] == others[index]
        for target in range(targets[-1] if twin else 0, self.servers):
            after = [load + sum(colors) * (s == target) for s, load in enumerate(loads)]
            dearer = price + sum(colors) * (target != source)
            yield from self.replies(others, after, dearer, enough, (*targets, target))

    def canonical(self, position: Position) -> Position:
        return min(
            tuple(sorted((old.index(s), tuple(colors[c] for c in old)) for s, colors in position))
            for old in permutations(range(self.servers))
        )

    def _opt(self, pieces: tuple[Colors, ...]) -> int | None:
        moved = {(0,) * self.servers: 0}  # by the servers' loads
        for colors in pieces:
            following: dict[Colors, int] = {}
            for loads, count in moved.items():
                for s in range(self.servers):
                    after = (*loads[:s], loads[s] + sum(colors), *loads[s + 1 :])
                    total = count + sum(colors) - colors[s]
                    if after[s] <= self.k and total < following.get(after, total + 1):
                        following[after] = total
            moved = following
        return moved.get((self.k,) * self.servers)
