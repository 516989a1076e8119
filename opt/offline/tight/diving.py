"""The diving heuristic: one piece after another is placed where the master is surest of it."""

import numpy as np

from ....support.budget import Budget
from ..branches import Branch
from .cases import divided
from .items import Flags, Floats
from .pricing import Pricing
from .tree import Tree

_SURE = 0.95
_SETBACK = 1.0  # a choice that lowers the bound by more is compared with its opposite
_NEAR = 6  # with more slack than this, narrowing costs more than it saves


def dive(tree: Tree, node: Branch, allowed: Flags, budget: Budget) -> None:
    """Look for a better packing among those allowed, starting at the node's prices."""
    size, options = tree.items.size, [allowed]
    while True:
        tried = []
        for option in options:
            child, case = Branch(node.prices, node.kept), tree.case(option)
            pricing = Pricing(child, case, budget)
            shares = tree.rounded(pricing.shares(tree.master, tree.needed, 2 * tree.tolerance))
            if shares is not None and child.kept >= tree.needed:
                tried.append((child, case, shares))
                if child.kept > node.kept - _SETBACK:
                    break
        if not tried:
            return
        node, case, shares = max(tried, key=lambda each: each[0].kept)
        near = node.kept - tree.needed < _NEAR
        allowed = case.narrowed(node.prices, tree.needed, budget) if near else case.allowed.copy()
        server, piece = case.best_choice(np.where(shares < _SURE, shares, 1e-3) * size**0.5)
        # Larger pieces that are not in doubt are placed at once. The small ones must fill gaps.
        sure = allowed & (shares > _SURE) & (size > size[piece])
        allowed = np.where(sure.any(axis=0), sure, allowed)
        options = list(divided(allowed, server, piece))


def neighborhood(tree: Tree, shares: Floats, rng: np.random.Generator) -> Flags:
    """The best packing, with the pieces of about half of the servers free to move among them.

    A server is likelier to join if the shares would have it trade with those already chosen.
    """
    items = tree.items
    where = items.places(tree.best.plan or [])
    trade = np.zeros((items.servers, items.servers))
    np.add.at(trade, where, (shares * items.size**0.5).T)
    np.fill_diagonal(trade, 0)
    trade = trade + trade.T + trade.mean() / 5 + 1e-9
    free = np.arange(items.servers) == rng.integers(items.servers)
    for _ in range(int(rng.uniform(0.45, 0.7) * min(items.servers, 32)) - 1):
        odds = trade[free].sum(axis=0) ** 2 * ~free
        free[rng.choice(items.servers, p=odds / odds.sum())] = True
    allowed: Flags = (where == np.arange(items.servers)[:, None]) | (free[:, None] & free[where])
    return allowed
