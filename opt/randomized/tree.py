"""The tree of inputs, and the two exact checks on it. Nothing here uses a float."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from fractions import Fraction

import numpy as np

from .stages import Fallback, Stages
from .steps import Pair, Transition, renamed_pair

Input = tuple[Pair, ...]
"""Merges, in which 0 … ℓ−1 is a random single vertex of that color, and ℓ + i came of merge i."""
Weights = Mapping["History", Fraction]
"""A distribution over inputs, up to a factor: the weight of stopping at each node."""
Flows = Mapping["History", Mapping[int, Fraction]]
"""An algorithm: at each node, a weight for each reply of its step. Those left out are 0."""


class History:
    """An input, which ends with `step`. `children` are the next merges that have been grown.

    `ways`, `replies` and `reached` pick out what a lazy algorithm can come to on this input.
    `steps` leaves out the free merges, whose pieces are sure to be on one server already.
    """

    def __init__(self, stages: Stages, before: History | None, step: Transition) -> None:
        self.stages, self.before, self.step = stages, before, step
        self.stage: int = int(stages.after[step][before.stage if before else 0])
        self.opt = int(stages.opt[step.after][self.stage])
        self.children: dict[Transition, History] = {}
        sources = before.reached if before else [0]
        self.ways = np.flatnonzero(np.isin(step.source, sources))
        self.replies = np.flatnonzero(np.isin(step.answers, step.situation[self.ways]))
        self.reached: list[int] = np.unique(step.target[self.replies]).tolist()
        self.steps = [s for s in step.after.steps if s.dearest[self.reached].any()]

    def grow(self, step: Transition) -> None:
        self.children[step] = History(self.stages, self, step)

    def walk(self) -> Iterator[History]:
        """Parents come before their children."""
        yield self
        for child in self.children.values():
            yield from child.walk()

    def exits(self, fallback: Fallback) -> Iterator[tuple[Transition, int, list[int]]]:
        """An exit is a next merge that is not grown. With each: OPT after it, and the debts."""
        for step in self.steps:
            if step not in self.children:
                after = self.stages.after[step][self.stage]
                opt = int(self.stages.opt[step.after][after])
                yield step, opt, fallback.debt(step, after).tolist()

    def chances(self) -> Iterator[tuple[int, int, int]]:
        """Placement before, situation, and the number of ways from the one to the other."""
        tables = self.step.source, self.step.situation, self.step.ways
        return zip(*(table[self.ways].tolist() for table in tables), strict=True)

    def options(self) -> Iterator[tuple[int, int, int]]:
        """Situation, price and placement after, for each of `replies`."""
        tables = self.step.answers, self.step.price, self.step.target
        return zip(*(table[self.replies].tolist() for table in tables), strict=True)


def distribution(weights: Weights) -> dict[Input, Fraction]:
    """Spell out the inputs, each under all the renamings of colors that it stands for."""
    found: dict[Input, Fraction] = defaultdict(Fraction)
    total = sum(weights.values())
    for node, weight in weights.items():
        merges, _ = _spelled(node)
        for new in (renamings := node.stages.start.renamings):
            renamed = tuple(renamed_pair(pair, new) for pair in merges)
            found[renamed] += weight / total / len(renamings)
    return dict(sorted(found.items())) or {(): Fraction(1)}


def _spelled(node: History) -> tuple[list[Pair], tuple[int, ...]]:
    """The merges so far, and the name that each merged piece has in them."""
    merges, merged = _spelled(node.before) if node.before else ([], ())
    servers, (a, b) = node.stages.positions.servers, node.step.pair
    names = (*range(servers), *merged)
    left = [name for i, name in enumerate(merged, servers) if i not in (a, b)]
    left.insert(node.step.slot, servers + len(merges))
    return [*merges, (names[a], names[b])], tuple(left)


def forced_ratio(root: History, weights: Weights) -> Fraction:
    """A lower bound: the least expected cost on these inputs, over their expected OPT."""

    def to_pay(node: History) -> tuple[Fraction, dict[int, Fraction]]:
        """The weight of all that begins with this input, and its cost by the placement before."""
        below = [to_pay(child) for child in node.children.values()]
        weight = weights.get(node, Fraction(0)) + sum(weight for weight, _ in below)
        costs: dict[int, Fraction] = defaultdict(Fraction)
        if weight:
            later = {p: sum(cost[p] for some, cost in below if some) for p in node.reached}
            best: dict[int, Fraction] = {}
            for situation, price, target in node.options():
                total = price * weight + later[target]
                best[situation] = min(total, best.get(situation, total))
            for source, situation, ways in node.chances():
                costs[source] += best[situation] * ways / node.step.total
        return weight, costs

    (cost,) = to_pay(root)[1].values()
    return cost / sum(weight * node.opt for node, weight in weights.items())


def worst_ratio(root: History, flows: Flows, fallback: Fallback) -> Fraction:
    """An upper bound, on all inputs without free merges, for the algorithm that follows `flows`
    within the tree and `fallback` outside it.
    """

    def worst(node: History, before: Mapping[int, Fraction], cost: Fraction) -> Fraction:
        node.stages.positions.budget.spend(1)
        met: dict[int, Fraction] = defaultdict(Fraction)
        for source, situation, ways in node.chances():
            if source in before:
                met[situation] += before[source] * ways / node.step.total
        replies = defaultdict(list)
        for index, (situation, price, target) in enumerate(node.options()):
            if situation in met:
                replies[situation].append((flows.get(node, {}).get(index, 0), price, target))
        placed: dict[int, Fraction] = defaultdict(Fraction)
        for situation, chance in met.items():
            used = [r for r in replies[situation] if r[0] > 0] or [(1, *replies[situation][0][1:])]
            total = sum(weight for weight, _, _ in used)
            for weight, price, target in used:
                share = chance * weight / total
                placed[target] += share
                cost += share * price
        ratios = [fallback.ratio, cost / node.opt]
        for _, opt, debts in node.exits(fallback):
            debt = sum((chance * debts[p] for p, chance in placed.items()), Fraction(0))
            ratios.append((cost + debt / fallback.scale) / opt)
        return max(ratios + [worst(child, placed, cost) for child in node.children.values()])

    return worst(root, {0: Fraction(1)}, Fraction(0))
