"""Positions of the game, up to renaming the servers together with their colors."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import permutations, product
from operator import add, sub
from typing import NamedTuple

from ...game.board import BoardView
from ...support.budget import Budget
from ..offline.problem import Kind, Problem
from ..offline.tiny import solve_tiny
from .blind import Blind, Layout
from .replies import Item, colorings

Merge = tuple[Item, Item]


class Position(NamedTuple):
    """Each server's pieces, and their exact code under each renaming. The least is the key."""

    held: tuple[tuple[int, ...], ...]
    codes: tuple[int, ...]


class Answer(NamedTuple):
    cost: int
    server: int
    moves: tuple[tuple[Item, int], ...]
    codes: tuple[int, ...]


class Positions:
    def __init__(self, servers: int, k: int, capacity: int, budget: Budget) -> None:
        self.servers, self.k, self.capacity, self.budget = servers, k, capacity, budget
        self.blind = Blind(servers, k, capacity, budget)
        vectors = [v for v in product(range(k + 1), repeat=servers) if 0 < sum(v) <= k]
        self.colors = {self.type_of(enumerate(vector)): vector for vector in vectors}
        self.size = {type: sum(vector) for type, vector in self.colors.items()}
        field = {vector: index for index, vector in enumerate(vectors)}
        bits = k.bit_length()  # no type occurs more than k times
        self._block = bits * len(vectors)
        self._code: dict[Item, tuple[int, ...]] = {}
        renamings = list(permutations(range(servers)))
        for server, (type, vector) in product(range(servers), self.colors.items()):
            self._code[server, type] = tuple(
                1 << self._block * old.index(server) + bits * field[tuple(vector[c] for c in old)]
                for old in renamings
            )
        self._opt: dict[int, int] = {}
        self._sizes = cache(lambda types: tuple(sorted(self.size[type] for type in types)))

    def type_of(self, colors: Iterable[tuple[int, int]]) -> int:
        """The count of each color, packed so that merging two pieces adds their types."""
        return int(sum(count * (self.k + 1) ** color for color, count in colors))

    def position(self, held: Iterable[Iterable[int]]) -> Position:
        types = tuple(tuple(sorted(here)) for here in held)
        codes = [self._code[server, type] for server, here in enumerate(types) for type in here]
        return Position(types, tuple(map(sum, zip(*codes, strict=True))))

    def start(self) -> Position:
        return self.position([self.type_of([(s, 1)])] * self.k for s in range(self.servers))

    def on_board(self, board: BoardView) -> Position:
        pieces = map(board.pieces, range(self.servers))
        return self.position([self.type_of(p.colors.items()) for p in here] for here in pieces)

    def layout(self, position: Position) -> Layout:
        return tuple(map(self._sizes, position.held))

    def opt(self, position: Position) -> int:
        # Adding up the servers' blocks forgets where the pieces are.
        key = min(code % ((1 << self._block) - 1) for code in position.codes)
        if (opt := self._opt.get(key)) is None:
            kinds, singles = [], [0] * self.servers
            for type, count in Counter(t for here in position.held for t in here).items():
                colors = self.colors[type]
                if self.size[type] == 1:
                    singles[colors.index(1)] = count
                else:
                    kinds.append(Kind(self.size[type], dict(enumerate(colors)), count))
            problem = Problem(self.k, kinds, singles)
            opt = self._opt[key] = problem.cost(solve_tiny(problem, None) or []) or 0
        return opt

    def merges(self, position: Position) -> Iterator[Merge]:
        held = position.held
        by_spot: dict[tuple[int, int], list[Item]] = {}
        for server, here in enumerate(held):
            for type in dict.fromkeys(here):
                by_spot.setdefault((server, self.size[type]), []).append((server, type))
        for first, second in self.blind.merges(self.layout(position)):
            for a, b in product(by_spot[first], by_spot[second]):
                if first != second or a < b or (a == b and held[a[0]].count(a[1]) > 1):
                    yield a, b

    def keeps_promise(self, position: Position, merge: Merge) -> bool:
        spots = tuple(sorted((server, self.size[type]) for server, type in merge))
        return spots in self.blind.merges(self.layout(position))

    def answers(self, position: Position, merge: Merge) -> Iterator[Answer]:
        """The minimal legal replies, cheapest first."""
        a, b = merge
        code, size = self._code, self.size
        base = list(map(sub, map(sub, position.codes, code[a]), code[b]))
        left = None
        spots = (a[0], size[a[1]]), (b[0], size[b[1]])
        for cost, server, shifts in self.blind.replies(self.layout(position), *spots):
            met = tuple(map(add, base, code[server, a[1] + b[1]]))
            if not shifts:
                yield Answer(cost, server, (), met)
                continue
            if left is None:
                left = Counter((s, type) for s, here in enumerate(position.held) for type in here)
                left.subtract(merge)
            for moves in colorings(left, size, shifts):
                codes = met
                for item, target in moves:
                    codes = tuple(map(add, map(sub, codes, code[item]), code[target, item[1]]))
                yield Answer(cost, server, moves, codes)

    def after(self, position: Position, merge: Merge, answer: Answer) -> Position:
        held = [list(here) for here in position.held]
        for server, type in merge:
            held[server].remove(type)
        for (server, type), target in answer.moves:
            held[server].remove(type)
            held[target].append(type)
        held[answer.server].append(merge[0][1] + merge[1][1])
        return Position(tuple(tuple(sorted(here)) for here in held), answer.codes)
