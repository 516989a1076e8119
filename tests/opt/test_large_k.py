"""Pieces so large that HiGHS's tolerance is worth a vertex, for the solver and for the checker."""

import json
from collections import Counter
from operator import call, sub
from random import Random

import pytest
from helpers import SAMPLES
from scipy.optimize import milp

from partlab.checker.bounds import own_bounds
from partlab.checker.records import Final
from partlab.opt import highs
from partlab.opt.offline.nearest import NODES, nearest
from partlab.opt.offline.problem import Kind, Problem
from partlab.opt.offline.program import solve_program
from partlab.support.budget import Budget


def near_halves_and_thirds(seed, k, servers=4):
    """Two or three pieces fill each server to within a few vertices. Colors are scattered."""
    rng, sizes, singles = Random(seed), [], [0] * servers
    for _ in range(servers):
        free, parts = rng.choice([0, rng.randrange(20)]), rng.choice([2, 3])
        own = [k // parts + rng.randint(-20, 20) for _ in range(parts - 1)]
        sizes += [*own, k - free - sum(own)]
        singles[rng.randrange(servers)] += free
    left, pieces = [k - n for n in singles], []
    for size in rng.sample(sizes, len(sizes)):
        pieces.append(colors := [0] * servers)
        while missing := size - sum(colors):
            color = rng.randrange(servers)
            taken = min(left[color], missing, rng.randint(1, size))
            colors[color] += taken
            left[color] -= taken
    return k, singles, pieces


def brute_force(k, singles, pieces):
    def most_kept(rooms, rest):
        if not rest:
            return sum(map(min, rooms, singles))
        size = sum(rest[0])
        return max(
            (
                stay + most_kept([*rooms[:s], rooms[s] - size, *rooms[s + 1 :]], rest[1:])
                for s, stay in enumerate(rest[0])
                if rooms[s] >= size
            ),
            default=float("-inf"),
        )

    return k * len(singles) - most_kept([k] * len(singles), sorted(pieces, key=sum, reverse=True))


def problem_of(k, singles, pieces):
    return Problem(k, [Kind(sum(p), +Counter(dict(enumerate(p))), 1) for p in pieces], singles)


def checked(k, singles, pieces):
    colors = {root: +Counter(dict(enumerate(piece))) for root, piece in enumerate(pieces)}
    return own_bounds(Final(k, colors, singles, int), (0, "counting"), None, call)[:2]


def check_every_bound(game, opt):
    problem = problem_of(*game)
    assert solve_program(problem)[1] <= opt
    assert nearest(problem, Budget(), NODES).lower <= opt
    assert nearest(problem, Budget())[:2] == checked(*game) == (opt, opt)


def test_the_sample_whose_bound_came_out_one_too_high():
    sample = json.loads((SAMPLES / "large_k.json").read_text())
    game = sample["k"], sample["singles"], sample["pieces"]
    assert brute_force(*game) == 2_548_803
    check_every_bound(game, 2_548_803)


def test_the_checker_where_highs_passes_over_the_best_packing():
    """Its bound here was 115,048 too high, which no margin would have covered."""
    pieces = [
        [156648, 235417, 941260, 0],
        [1173202, 0, 160117, 0],
        [0, 529115, 549851, 254354],
        [0, 1024785, 0, 308548],
        [244640, 1088702, 0, 0],
        [295304, 134524, 0, 903514],
        [0, 544513, 359519, 429315],
        [0, 442944, 1557067, 0],
        [0, 0, 396688, 936646],
        [165715, 0, 0, 1167623],
        [1964491, 0, 35498, 0],
    ]
    game = 4 * 10**6, [0, 0, 0, 0], pieces
    assert checked(*game) == (brute_force(*game),) * 2


@pytest.mark.parametrize("k", [10**5, 10**6])
@pytest.mark.parametrize("seed", range(4))
def test_every_bound_agrees_with_brute_force(seed, k):
    game = near_halves_and_thirds(seed, k)
    check_every_bound(game, brute_force(*game))


@pytest.mark.parametrize("seed", range(6))
def test_large_pieces_among_small_ones(seed):
    k, singles, pieces = near_halves_and_thirds(seed, 10**6, servers=3)
    rng = Random(seed)
    for piece in pieces[:3]:
        pieces.append(cut := [min(count, rng.randrange(2, 30_000)) for count in piece])
        piece[:] = map(sub, piece, cut)
    game = k, singles, pieces
    assert nearest(problem_of(*game), Budget())[:2] == (brute_force(*game),) * 2


def test_with_too_many_packings_to_try_the_checker_proves_nothing():
    small = [[2**i + 1, 0] for i in range(17)] + [[0, 2**i + 1] for i in range(17)]
    pieces = [[300_000, 200_000], [310_000, 190_000], *small, *([3 + i, 0] for i in range(10))]
    game = 10**6, [10**6 - sum(column) for column in zip(*pieces, strict=True)], pieces
    # The first piece goes to server 1, and 110,000 single vertices make room for it.
    opt = 300_000 + 190_000 + 110_000
    assert nearest(problem_of(*game), Budget())[:2] == (opt, opt)
    assert checked(*game) == (0, opt)


@pytest.mark.parametrize(("cost", "error"), [(7, 0.9), (10**6 + 1, 0.9), (10**6 + 1, 9)])
def test_no_bound_exceeds_the_values_that_come_with_it(monkeypatch, cost, error):
    def too_high(*arguments, **options):
        found = milp(*arguments, **options)
        found.mip_dual_bound += error
        return found

    monkeypatch.setattr(highs, "milp", too_high)
    model = highs.HighsModel()
    row = model.row(low=1)
    for price in cost, cost + 1:
        model.variable(price, 1, [(row, 1)])
    values, bound = model.solve()
    assert values == [1, 0]
    assert cost - 11 <= bound <= cost
