"""CREP against its definition, with a search over all sets of components."""

from collections import Counter
from itertools import combinations
from random import Random

import pytest
from helpers import script

from partlab import duel
from partlab.opt.general.components import Components


class Definition:
    def __init__(self, vertices, k, alpha):
        self.k, self.alpha, self.paid = k, alpha, []
        self.components = {frozenset([v]) for v in range(vertices)}

    def count(self, u, v):
        """The components that this paid request merges."""
        self.paid.append({u, v})
        for size in range(len(self.components), 1, -1):
            for chosen in combinations(self.components, size):
                union = frozenset().union(*chosen)
                if sum(pair <= union for pair in self.paid) >= (size - 1) * self.alpha:
                    self.paid = [pair for pair in self.paid if not pair <= union]
                    self.components -= set(chosen)
                    fits = len(union) <= self.k
                    self.components |= {union} if fits else {frozenset([v]) for v in union}
                    return set(chosen)
        return set()


def requests(vertices, rng, count=150):
    weights = [rng.random() ** 2 for _ in range(vertices)]
    return [tuple(rng.choices(range(vertices), weights, k=2)) for _ in range(count)]


@pytest.mark.parametrize("alpha", [1, 2, 3, 5])
@pytest.mark.parametrize("k", [1, 3, 6])
def test_the_pebble_game_merges_what_the_definition_does(k, alpha):
    merges = 0
    for seed in range(6):
        fast, plain = Components(8, k, alpha), Definition(8, k, alpha)
        for u, v in requests(8, Random(seed)):
            together = any({u, v} <= component for component in plain.components)
            vertices, sizes = fast.count(u, v) or ([], [])
            rest = iter(vertices)
            merged = {frozenset(next(rest) for _ in range(size)) for size in sizes}
            assert merged == (set() if together else plain.count(u, v))
            assert sizes == sorted(sizes, reverse=True)
            merges += bool(merged)
    assert merges


@pytest.mark.parametrize("order", ["pay-first", "move-first"])
@pytest.mark.parametrize(("servers", "k", "alpha"), [(4, 2, 1), (4, 2, 3), (3, 3, 2), (2, 4, 2)])
def test_crep_moves_only_to_put_a_merged_component_together(servers, k, alpha, order):
    for seed in range(5):
        edges = requests(servers * k, Random(seed))
        rules = {"epsilon": f"{k + 1}/{k}", "alpha": alpha, "order": order, "time_limit": 0}
        game = duel("crep", script(*edges), servers, k, **rules)
        plain, where = Definition(servers * k, k, alpha), [v // k for v in range(servers * k)]
        for (u, v), moves in game.trace.steps():
            merged = plain.count(u, v) if where[u] != where[v] else set()
            union, loads = frozenset().union(*merged), Counter(where)
            if len(union) > k:
                assert not moves
            elif len(merged) == 2:
                small, large = sorted(merged, key=len)
                if loads[where[min(large)]] + len(small) <= 2 * k + 1 and len(small) < len(large):
                    assert sorted(moves) == [(v, where[min(large)]) for v in sorted(small)]
            for vertex, server in moves:
                assert vertex in union
                where[vertex] = server
            assert all(len({where[v] for v in component}) == 1 for component in plain.components)
