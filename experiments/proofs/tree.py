"""The tree of a script's games: it branches wherever a lazy algorithm has a choice."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from itertools import tee
from typing import NamedTuple

from ...game.piece import Piece
from ...game.rules import Rules
from ...opt.minimax.replies import Item, Reply, Spot, colorings, minimal_replies
from ...opt.offline.nearest import nearest
from ...opt.offline.problem import Kind, Problem
from ...support.budget import Budget, Undecided

Position = tuple[tuple[Item, int], ...]
"""How many pieces of each type are on each server, sorted. A type stands for a piece's colors."""
Partition = tuple[tuple[int, int], ...]
"""How many pieces of each type there are, sorted."""

_REPLY_WORK = 2 * 10**7  # for one merge. The checker allows twice this.
_ALL_REPLY_WORK = 3 * 10**8  # unfinished lists of replies are kept, and this is about 2 GB of them


class Peak(NamedTuple):
    """The highest ratio on a branch so far. `rank` orders as the ratio does, and is quicker."""

    rank: int
    cost: int
    opt: int
    step: int

    @property
    def ratio(self) -> Fraction:
        return Fraction(self.cost, self.opt) if self.opt else Fraction(1)


class Packing(NamedTuple):
    opt: int
    servers: dict[int, list[int]]  # for each type, where its pieces go


@dataclass(slots=True, eq=False)
class Node:
    """The game after a reply, in which the two pieces met on `server` and `evicted` made room."""

    position: Position
    partition: Partition
    cost: int
    step: int
    peak: Peak
    parent: Node | None = None
    server: int = 0
    evicted: tuple[tuple[Item, int], ...] = ()
    # Known once the script has been played up to here: the reply by vertices, and the next edge.
    moves: list[tuple[int, int]] | None = None
    edge: tuple[int, ...] | None = None  # empty if the script stops
    merge: tuple[Item, Item] | None = None
    # Set by the search: each reply's peak with the node that stands for it, or else another node
    # that covers this one, with the color here of each color there.
    children: list[tuple[int, Node]] = field(default_factory=list)
    like: tuple[Node, tuple[int, ...]] | None = None


class ScriptTree:
    def __init__(self, rules: Rules, budget: Budget) -> None:
        self.rules, self.budget = rules, budget
        self._reply_budget = budget.part(work=_ALL_REPLY_WORK)
        self.colors: list[tuple[int, ...]] = []
        self.sizes: dict[int, int] = {}
        self.type_of = cache(self._new_type)
        self.packing = cache(self._packing)
        self.merged = cache(self._merge)
        self._replies = cache(self._start_replies)
        servers = range(rules.servers)
        singles = [self.type_of(tuple(int(c == s) for c in servers)) for s in servers]
        self._scale = rules.vertices**2  # two ratios differ by at least its inverse
        self.root = Node(
            tuple((item, rules.k) for item in enumerate(singles)),
            tuple((type, rules.k) for type in singles),
            0,
            0,
            Peak(self._scale, 0, 0, 0),  # stopping at once counts as 1
        )

    def _new_type(self, colors: tuple[int, ...]) -> int:
        self.sizes[len(self.colors)] = sum(colors)
        self.colors.append(colors)
        return len(self.colors) - 1

    def item_of(self, piece: Piece) -> Item:
        colors = [0] * self.rules.servers
        for color, count in piece.colors.items():
            colors[color] = count
        return piece.server, self.type_of(tuple(colors))

    def children(self, node: Node) -> Iterator[Node]:
        """One for each minimal reply to the node's merge, cheapest first. May raise DoesNotPack."""
        assert node.merge is not None
        (first, a), (second, b) = node.merge
        merged, partition = self.merged(node.partition, a, b)
        opt, sizes, step = self.packing(partition).opt, self.sizes, node.step + 1
        left = Counter(dict(node.position))
        left.subtract(node.merge)
        replies: Iterable[Reply] = [(0, first, ())]
        if first != second:
            others: Counter[Spot] = Counter()
            for (server, type), count in left.items():
                if count:
                    others[server, sizes[type]] += count
            spots = sorted([(first, sizes[a]), (second, sizes[b])])
            replies = copy(self._replies(tuple(sorted(others.items())), *spots))
        for price, server, shifts in replies:
            cost, peak = node.cost + price, node.peak
            if opt and (rank := cost * self._scale // opt) > peak.rank:
                peak = Peak(rank, cost, opt, step)
            for evicted in colorings(left, sizes, shifts):
                held = dict(left)  # which lacks the evicted pieces just now
                held[server, merged] = held.get((server, merged), 0) + 1
                for (_, type), target in evicted:
                    held[target, type] = held.get((target, type), 0) + 1
                position = tuple(sorted([entry for entry in held.items() if entry[1]]))
                yield Node(position, partition, cost, step, peak, node, server, evicted)

    def _start_replies(
        self, others: tuple[tuple[Spot, int], ...], a: Spot, b: Spot
    ) -> Iterator[Reply]:
        """Each copy of a tee starts from the beginning, and shares what the others have found."""
        rules, budget = self.rules, self._reply_budget.part(work=_REPLY_WORK)
        return tee(minimal_replies(dict(others), a, b, rules.servers, rules.capacity, budget), 1)[0]

    def _merge(self, partition: Partition, a: int, b: int) -> tuple[int, Partition]:
        merged = self.type_of(tuple(map(sum, zip(self.colors[a], self.colors[b], strict=True))))
        counts = Counter(dict(partition))
        counts.subtract([a, b])
        counts[merged] += 1
        return merged, tuple(sorted((+counts).items()))

    def _packing(self, partition: Partition) -> Packing:
        k, servers = self.rules.k, self.rules.servers
        singles, kinds = [0] * servers, {}
        for type, count in partition:
            if type < servers:  # the first types are the single vertices, by color
                singles[type] = count
            else:
                stays = {color: n for color, n in enumerate(self.colors[type]) if n}
                kinds[type] = Kind(self.sizes[type], stays, count)
        problem = Problem(k, list(kinds.values()), singles)
        best = nearest(problem, self.budget)
        if (plan := best.plan) is None or not best.exact:
            raise Undecided
        where = {type: list(places.elements()) for type, places in zip(kinds, plan, strict=True)}
        where |= {color: [color] * count for color, count in enumerate(singles)}
        for source, target, count in problem.spill(plan):
            where[source] = where[source][count:] + [target] * count
        return Packing(best.lower, where)
