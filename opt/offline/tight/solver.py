"""The solver for tight games: the tree, the dives and the listing take turns."""

from contextlib import suppress

import numpy as np

from ....support.budget import Budget, Undecided
from ..problem import Problem, Solution
from ..rates import best_rates
from .annealing import Annealing
from .diving import dive, neighborhood
from .items import Items, rates_of
from .listing import all_within, cheapest_among
from .tree import Tree

_AMPLE_WORK = 1e15
_FIRST_LISTING = 1e6
_FEW_PIECES = 5  # on each server; with more, the fillings are too many to list
_LOOSE_ROUNDS = 3


def suits(problem: Problem) -> bool:
    """The arrays have a row for each piece, and the tables a column for each load."""
    pieces = sum(kind.count for kind in problem.kinds)
    return pieces * problem.servers <= 2 * 10**6 and pieces * problem.capacity <= 5 * 10**7


def solve_tight(problem: Problem, best: Solution, budget: Budget) -> Solution:
    """Improve a solution that has a packing. Returns early if the integer program suits better."""
    items, rng = Items(problem), np.random.default_rng(0)
    linear = best_rates(problem, budget.part(seconds=budget.seconds / 4))
    best, rates = best.proved(linear), rates_of(linear)

    def annealed(best: Solution) -> Solution:
        search = Annealing(items, items.places(best.plan or []), rates, rng)
        search.run((best.upper or 0) - best.lower, budget.part(seconds=budget.seconds / 4))
        return best.improved(problem, items.plan(search.best))

    best = annealed(best)
    if best.exact:
        return best
    tree = Tree(items, rates, best)
    with suppress(Undecided):
        tree.start(budget)
        if _worth_branching(tree):
            _search(tree, rng, budget)
    best = tree.best.improved(problem, None, tree.lower)._replace(nodes=tree.nodes)
    for _ in range(_LOOSE_ROUNDS):
        best = annealed(best)
    return best


def _worth_branching(tree: Tree) -> bool:
    """If knapsacks bound no better than rates, the game is loose, and the program is quicker."""
    return tree.lower > tree.best.lower


def _search(tree: Tree, rng: np.random.Generator, whole: Budget) -> None:
    """The turns are measured in work, so that they do not depend on the machine."""
    root, dives, wasted, branched = tree.nodes[0], 0, 0.0, 0.0
    few = len(tree.items.size) <= _FEW_PIECES * tree.items.servers
    next_listing = _FIRST_LISTING if few else np.inf
    while tree.best.lower < (upper := tree.best.upper or 0) and tree.lower < upper:
        budget = whole.part(work=_AMPLE_WORK)
        # Dives get much time while the gap is wide beside what branching has gained.
        odds = (upper - tree.lower) / (root.kept - tree.needed + 1)
        if tree.root_shares is None or wasted > odds * branched:
            tree.step(budget)
            branched += _AMPLE_WORK - budget.work
        elif branched > next_listing:
            next_listing = np.inf if _listed(tree, branched / 4, whole) else 2 * branched
        else:
            if dives % 5:
                dive(tree, root, neighborhood(tree, tree.root_shares, rng), budget)
            else:
                dive(tree, *tree.weakest, budget)
            dives += 1
            wasted += _AMPLE_WORK - budget.work if tree.best.upper == upper else 0


def _listed(tree: Tree, work: float, budget: Budget) -> bool:
    """If the fillings are few, HiGHS gets most of the time left, since it cannot be resumed."""
    items, root = tree.items, tree.nodes[0]
    try:
        fillings = all_within(items, root.prices, root.kept - tree.needed, budget.part(work=work))
    except Undecided:
        return False
    plan, lower = cheapest_among(items, fillings, budget.part(seconds=budget.seconds * 3 / 4))
    lower = max(0, min(lower, tree.best.upper or 0))  # the best packing need not be in the list
    tree.best = tree.best.improved(items.problem, plan, int(lower))
    return True
