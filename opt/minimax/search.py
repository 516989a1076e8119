"""Minimax with bounds and pruning, on whether the adversary can force more than a given ratio."""

from __future__ import annotations

from fractions import Fraction

from .graph import Graph, GraphNode, Option

_ANY = 10**9


class Minimax:
    """The search at one ratio, for each position's threshold: the least cost so far that wins.

    Only bounds on it are kept, and they are tightened as far as a question needs. Thresholds rise
    with the ratio, so searches for a smaller and a larger ratio pass on their bounds.
    """

    def __init__(
        self,
        graph: Graph,
        ratio: Fraction,
        smaller: Minimax | None = None,
        larger: Minimax | None = None,
    ) -> None:
        self.graph = graph
        self._top, self._bottom = ratio.numerator, ratio.denominator
        self.at_least: dict[GraphNode, int] = dict(smaller.at_least) if smaller else {}
        self.at_most: dict[GraphNode, int] = dict(larger.at_most) if larger else {}

    def stop_cost(self, node: GraphNode) -> int:
        """The least cost with which the adversary wins by stopping here."""
        return self._top * node.opt // self._bottom + 1

    def wins(self, node: GraphNode, cost: int) -> bool:
        return self._bound(node, cost) <= cost

    def winning_option(self, node: GraphNode, cost: int) -> Option | None:
        options = self.graph.options(node)
        return next((o for o in options if self._option_bound(node, o, cost) <= cost), None)

    def _bound(self, node: GraphNode, cost: int) -> int:
        """An upper bound on the threshold if that is at most `cost`, and else a lower bound."""
        stop = self.stop_cost(node)
        if (upper := self.at_most.get(node, stop)) <= cost or stop <= cost:
            return min(upper, stop)
        # OPT never falls, and no more than `worst` need still be paid.
        if (lower := max(stop - node.worst, self.at_least.get(node, -_ANY))) > cost:
            return lower

        self.graph.positions.budget.spend(1)
        lowest = min(upper, stop)
        options = self.graph.options(node)
        for index, option in enumerate(options):
            bound = self._option_bound(node, option, cost)
            if bound <= cost:
                options.insert(0, options.pop(index))  # likely to win at the next ratio too
                self.at_most[node] = bound
                return bound
            if bound < lowest:
                lowest = bound
        self.at_least[node] = lowest
        return lowest

    def _option_bound(self, node: GraphNode, option: Option, cost: int) -> int:
        """As `_bound`, once this merge is revealed."""
        for price, child in option.known:  # an answer that is known to be safe saves the search
            if (bound := self.at_least.get(child, -_ANY) - price) > cost:
                return bound
        highest = -_ANY
        for price, child in self.graph.answers(node, option):
            if (stop := self.stop_cost(child) - price) <= cost:  # and so for all dearer answers
                return max(highest, stop)
            if (bound := self._bound(child, cost + price) - price) > cost:
                return bound
            highest = max(highest, bound)
        return highest
