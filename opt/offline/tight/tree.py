"""Branch and bound: split the packings into cases until the prices rule out every cheaper one."""

import heapq
import math
from itertools import count

import numpy as np

from ....support.budget import Budget
from ..branches import Branch, Split
from ..problem import Solution
from .cases import Subproblem, divided
from .items import Flags, Floats, Items, on_grid
from .master import Master
from .pricing import Pricing


class Tree:
    """The search tree. The weakest case comes first, and all work stands when a budget ends.

    `nodes` starts with the root, and is what a trace's proof is made from.
    """

    def __init__(self, items: Items, rates: Floats, best: Solution) -> None:
        self.items, self.best, self.master = items, best, Master(items)
        self.nodes: list[Branch] = []
        self.root_shares: Floats | None = None
        self._waiting: list[tuple[int, int, Branch, Flags]] = []
        self._newest_first, self._guess = count(0, -1), np.ones(items.servers)
        # Halfway between a piece's best two servers, so that clear cases stay out of every table.
        gains = np.sort(items.stays - np.outer(items.size, rates), axis=1)
        root = Branch(on_grid(gains[:, -2:].mean(axis=1)), math.inf)
        self._add(root, np.ones(items.stays.T.shape, dtype=bool))

    @property
    def needed(self) -> int:
        """How many vertices a packing must keep in place to beat the best one."""
        return self.items.problem.vertices - (self.best.upper or 0) + 1

    @property
    def lower(self) -> int:
        kept = min(-self._waiting[0][0], self.nodes[0].kept) if self._waiting else -math.inf
        return self.items.problem.vertices - math.floor(max(kept, self.needed - 1))

    @property
    def tolerance(self) -> float:
        """How closely prices are worth finding: the narrower the gap, the more closely."""
        return min(0.5, max(0.05, (self.nodes[0].kept - self.needed + 1) / 30))

    @property
    def weakest(self) -> tuple[Branch, Flags]:
        return self._waiting[0][2:]

    def case(self, allowed: Flags) -> Subproblem:
        return Subproblem(self.items, allowed, self._guess)

    def start(self, budget: Budget) -> None:
        """Give the root a first bound, quickly."""
        root = self.nodes[0]
        case = self.case(self.weakest[1])
        root.table = case.table
        Pricing(root, case, budget).approach(self.needed)

    def step(self, budget: Budget) -> None:
        """Lower the weakest bound to the next whole number, or else split its case."""
        node, allowed = self.weakest
        case, is_root = self.case(allowed), node is self.nodes[0]
        node.table = case.table
        # The root's prices are worth finishing, since every other case starts from them.
        goal = self.needed if is_root else math.floor(node.kept)
        pricing = Pricing(node, case, budget)
        shares = self.rounded(pricing.shares(self.master, goal, self.tolerance))
        if shares is not None and _doubts(shares).max() < 0.1:  # nothing is worth a split yet
            shares = self.rounded(pricing.shares(self.master, max(goal, self.needed), 0))
        if shares is None or node.kept < self.needed:
            heapq.heappop(self._waiting)
            self._wait(node, allowed)
            return
        allowed = case.narrowed(node.prices, self.needed, budget)
        heapq.heappop(self._waiting)
        server, piece = case.best_choice(_doubts(shares) * self.items.size)
        there, elsewhere = divided(allowed, server, piece)
        second = self._add(Branch(node.prices, node.kept), elsewhere)
        first = self._add(Branch(node.prices, node.kept), there)
        node.split = Split(piece, server, first, second)
        if is_root:
            self.root_shares = shares

    def rounded(self, shares: Floats | None) -> Floats | None:
        """Hand on the shares, after trying each piece where its largest share is."""
        if shares is not None:
            plan = self.items.plan(shares.argmax(axis=0))
            self.best = self.best.improved(self.items.problem, plan)
        return shares

    def _add(self, node: Branch, allowed: Flags) -> int:
        self.nodes.append(node)
        self._wait(node, allowed)
        return len(self.nodes) - 1

    def _wait(self, node: Branch, allowed: Flags) -> None:
        if node.kept >= self.needed:
            level = math.floor(min(node.kept, self.items.problem.vertices))
            heapq.heappush(self._waiting, (-level, next(self._newest_first), node, allowed))


def _doubts(shares: Floats) -> Floats:
    return np.minimum(shares, 1 - shares)
