from itertools import combinations, islice, pairwise
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from plain_model import plain_opt
from support import DATA, REAL_FILES, brute_opt, kept_promises

from partlab import duel, optimum, replay
from partlab.opt.offline.problem import Kind, Problem
from partlab.opt.offline.tight.items import Items
from partlab.opt.offline.tight.lagrange import Filling
from partlab.opt.offline.tight.partition import cheapest_up_to


def without_the_program(patch):
    patch.setattr("partlab.opt.offline.nearest._TINY_STEPS", -1)
    patch.setattr("partlab.opt.offline.program.solve_program", lambda *_: (None, 0))


@settings(max_examples=60)
@given(kept_promises([(2, 5), (2, 6), (3, 3), (4, 2)]))
def test_the_tight_methods_alone_equal_brute_force(game):
    servers, k, edges = game
    with pytest.MonkeyPatch.context() as patch:
        without_the_program(patch)
        found = optimum(edges, servers, k, strict=True)
    assert found.lower == found.upper == brute_opt(servers, k, edges)


@pytest.mark.parametrize(
    "options", ["away=1,shape=path,stop=0.9", "away=0.3,shape=sorted,stop=0.92"]
)
@pytest.mark.parametrize("seed", range(4))
def test_the_tight_methods_alone_equal_the_plain_model(options, seed, monkeypatch):
    edges = list(duel("greedy", f"planted,{options}", 5, 40, seed=seed, time_limit=0).trace.edges())
    without_the_program(monkeypatch)
    found = optimum(edges, 5, 40, strict=True)
    assert (found.lower, found.upper) == plain_opt(5, 40, edges)


@pytest.mark.parametrize("seed", [3, 4, 5])  # where the prices alone leave a gap
def test_a_listing_that_times_out_is_followed_by_one_over_all_cheaper_packings(seed, monkeypatch):
    vertices = iter(Random(seed).sample(range(400), 400))
    sizes = [45, 30, 25, 40, 33, 27, 42, 29, 29, 38, 36, 26]
    edges = [edge for size in sizes for edge in pairwise(islice(vertices, size))]
    costs = []

    def only_the_second_finishes(lagrange, cost, *limits):
        costs.append(cost)
        return cheapest_up_to(lagrange, cost, *limits) if len(costs) == 2 else (None, 0)

    without_the_program(monkeypatch)
    monkeypatch.setattr("partlab.opt.offline.tight.solver.TightSolver._polish", lambda *_: None)
    monkeypatch.setattr("partlab.opt.offline.tight.solver.cheapest_up_to", only_the_second_finishes)
    found = optimum(edges, 4, 100, strict=True)
    assert (found.lower, found.upper) == plain_opt(4, 100, edges)
    assert len(costs) == 2


@given(st.integers(0, 10**6), st.integers(0, 6))
def test_a_core_finds_the_same_fillings_as_all_subsets(seed, within):
    rng = np.random.default_rng(seed)
    sizes = rng.integers(6, 12, 40)  # more pieces than a first core, and at most three fit
    kinds = [Kind(int(size), {0: int(rng.integers(size))}, 1) for size in sizes]
    items = Items(Problem(22, kinds, [2] + [0] * 20))
    prices = rng.integers(-8, 24, 40) / 4
    value = {
        subset: sum(items.stays[i, 0] - prices[i] for i in subset) + min(2, 22 - load)
        for count in range(4)
        for subset in combinations(range(40), count)
        if (load := sum(sizes[i] for i in subset)) <= 22
    }
    filling = Filling(items, 0, prices, within)
    assert filling.value == max(value.values()) == value[tuple(sorted(filling.pieces()))]
    listed = sorted(tuple(sorted(pieces)) for pieces in filling.all_within(within))
    assert listed == sorted(subset for subset in value if value[subset] >= filling.value - within)


@pytest.mark.skipif(not DATA.is_dir(), reason="the public data sets are not part of the project")
@pytest.mark.parametrize("name", [name for name, *_ in REAL_FILES])
@pytest.mark.parametrize("servers", [8, 16])
def test_real_files_on_more_servers(name, servers):
    result = replay("greedy", DATA / name, servers)
    assert (result.input.undecided, result.opt.exact) == (0, True)
