"""OPT in the general model, against a plain search and the referee's own count of a schedule."""

import os
import random
import signal
from array import array
from functools import cache
from itertools import chain, permutations

import numpy as np
import pytest
from helpers import DATA
from hypothesis import given
from hypothesis import strategies as st

from partlab.files.numbering import number
from partlab.files.reading import read_requests
from partlab.game.general.rules import Order, rules_for
from partlab.game.general.schedules import cost_of
from partlab.opt.general import exact, lower
from partlab.opt.general.optimum import GeneralSolver
from partlab.opt.general.traffic import Traffic
from partlab.opt.general.upper import good_schedule
from partlab.support.budget import Budget
from partlab.support.errors import InputError
from partlab.support.interrupts import accepting_best_so_far


def ends_of(requests):
    return array("i", chain.from_iterable(requests))


def solved(servers, k, alpha, requests, order="move-first", time_limit=30, progress=None):
    """OPT, once its schedule has been recounted."""
    rules, ends = rules_for(servers, k, alpha=alpha, order=order), ends_of(requests)
    opt = GeneralSolver(rules, time_limit).optimum(ends, progress)
    assert opt.lower <= opt.upper == cost_of(opt.schedule, rules, ends) <= cost_of((), rules, ends)
    assert all(1 <= step <= len(requests) for step, _, _ in opt.schedule)
    assert all(type(n) is int for n in chain([opt.lower, opt.upper], *opt.schedule))
    return opt


@cache
def placements(servers, k):
    """All of them, the initial one first, and the distance between each two."""
    rows = np.array(sorted(set(permutations(v // k for v in range(servers * k)))))
    return rows, np.array([(rows != row).sum(1) for row in rows])


def plain_search(servers, k, alpha, requests, order):
    rows, distances = placements(servers, k)
    costs = np.array([0] + [np.inf] * (len(rows) - 1))
    for u, v in requests:
        remote = rows[:, u] != rows[:, v]
        before, after = (remote, 0) if order == "pay-first" else (0, remote)
        costs = (costs + before + alpha * distances).min(1) + after
    return costs.min()


@st.composite
def games(draw, shapes, most=12):
    """Requests come in bursts, so that moving pays."""
    servers, k = draw(st.sampled_from(shapes))
    vertex, alpha = st.integers(0, servers * k - 1), draw(st.integers(1, 3))
    count = draw(st.integers(0, most))
    burst = st.tuples(vertex, vertex, st.integers(1, 4 * alpha))
    bursts = draw(st.lists(burst, min_size=count, max_size=count))
    return servers, k, alpha, [(u, v) for u, v, times in bursts for _ in range(times)]


def bursts(vertices, count, length, seed=0):
    rng = random.Random(seed)
    return [pair for _ in range(count) for pair in [rng.sample(vertices, 2)] * length]


def traffic_of(servers, k, alpha, requests):
    return Traffic(servers, k, alpha, np.array(requests, np.int32).reshape(-1, 2))


def ignore(done):
    pass


@pytest.mark.parametrize("order", list(Order))
@given(games([(1, 1), (1, 3), (3, 1), (2, 2), (2, 3), (2, 4), (3, 2)]))
def test_it_equals_a_plain_search(order, game):
    opt = solved(*game, order, time_limit=0)
    assert opt.lower == opt.upper == plain_search(*game, order)


@pytest.mark.parametrize(("servers", "k"), [(3, 3), (4, 2)])
def test_it_equals_a_plain_search_where_long_cycles_of_moves_count(servers, k):
    requests = bursts(range(servers * k), 16, 4)
    opt = solved(servers, k, 1, requests)
    assert opt.lower == opt.upper == plain_search(servers, k, 1, requests, "move-first")


@pytest.mark.parametrize(("servers", "k", "count"), [(2, 8, 1000), (3, 4, 500)])
def test_the_stated_sizes_are_exact(servers, k, count):
    opt = solved(servers, k, 2, bursts(range(servers * k), count // 5, 5), "pay-first")
    assert opt.lower == opt.upper
    assert opt.schedule


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(("servers", "k", "requested"), [(2, 4, [1, 3, 6]), (3, 3, [2, 7, 8])])
def test_few_requested_vertices_give_one_opt_at_any_size(servers, k, requested, seed):
    requests = bursts(requested, 8, 5, seed)
    spread = [[v // k * 3000 + v % k * 7 for v in pair] for pair in requests]
    opt = solved(30, 1000, 1, spread)
    assert opt.lower == opt.upper == plain_search(servers, k, 1, requests, "move-first")


def test_pairs_on_servers_of_their_own_are_exact_at_any_size():
    opt = solved(40, 50, 3, [(v, v + 50) for v in range(0, 2000, 100)] * 30)
    assert opt.lower == opt.upper == 20 * 2 * 3


@given(games([(2, 2), (2, 3), (2, 5), (3, 2), (3, 3), (4, 2)], most=60), st.randoms())
def test_each_bound_is_on_its_side_of_opt(game, rng):
    servers, k, alpha, requests = game
    if rng.random() < 0.5:
        random.Random(0).shuffle(requests)
    best, traffic = solved(*game), traffic_of(*game)
    assert best.lower == best.upper >= lower.by_servers(traffic)
    assert lower.by_groups(traffic, Budget(), ignore) <= best.lower
    assert lower.by_partners(traffic, Budget(), ignore) <= best.lower

    rules, ends = rules_for(servers, k, alpha=alpha, order="move-first"), ends_of(requests)
    budget = Budget().part(rng.randrange(30_000))  # so that it ends anywhere
    cost, moves = good_schedule(traffic, cost_of((), rules, ends), budget, ignore)
    assert best.upper <= cost == cost_of((moves + np.array([1, 0, 0])).tolist(), rules, ends)


def test_a_ring_costs_about_one_in_k():
    opt = solved(4, 8, 4, [(t % 32, (t + 1) % 32) for t in range(8000)], time_limit=0)
    assert 0.8 * 8000 / 8 <= opt.lower <= opt.upper <= 8000 / 8


def test_uniform_requests_cost_more_than_groups_can_show():
    opt = solved(8, 4, 6, bursts(range(32), 3000, 1), time_limit=1)
    assert opt.lower > 3000 / 4


def test_the_schedule_follows_groups_that_change():
    rng, requests = random.Random(0), []
    for _ in range(3):
        order = rng.sample(range(64), 64)
        requests += [rng.sample(order[t % 16 * 4 :][:4], 2) for t in range(2000)]
    moving_everything = 3 * 64 * 2
    assert solved(16, 4, 2, requests, time_limit=4).upper <= 2 * moving_everything


def test_no_time_still_gives_the_same_interval_each_time():
    first, second = (solved(6, 6, 2, bursts(range(36), 300, 9), time_limit=0) for _ in range(2))
    assert first == second
    assert first.schedule
    assert first.lower < first.upper


def test_a_history_past_the_memory_cap_gives_an_interval(monkeypatch):
    game = 2, 5, 2, bursts(range(10), 40, 6)
    best = solved(*game)
    monkeypatch.setattr(exact, "_MOST_HISTORY", 100)
    opt = solved(*game)
    assert opt.lower < best.lower == best.upper <= opt.upper


@pytest.mark.parametrize("k", [4, 12])
def test_ctrl_c_leaves_a_valid_interval(k):
    game, tasks = (2, k, 2, bursts(range(2 * k), 40, 6)), []

    def press(task, done, total):
        assert 0 <= done <= total
        if not tasks:
            os.kill(os.getpid(), signal.SIGINT)
        tasks.append(task)

    with accepting_best_so_far():
        cut = solved(*game, progress=press)
    assert cut.lower <= solved(*game).lower <= solved(*game).upper < cut.upper


def test_a_negative_time_limit_is_refused():
    with pytest.raises(InputError, match="time"):
        GeneralSolver(rules_for(2, 2, alpha=1), -1)


@pytest.mark.parametrize(
    ("name", "servers", "k", "target"),
    [
        ("hpc_nekbone_sample1.csv", 10, 10, 4747),
        ("workplace_InVS_tij.dat", 4, 23, 1839),
        ("out.radoslaw_email_email", 10, 16, 9917),
        ("pfabric_05.csv", 10, 10, 18593),
    ],
)
def test_real_traffic(name, servers, k, target):
    if not (DATA / name).exists():
        pytest.skip("the real traces are absent")
    ends = number(read_requests(DATA / name), servers, k, None, "label", 0).ends
    opt = solved(servers, k, 6, list(zip(ends[::2], ends[1::2], strict=True)), "pay-first")
    assert opt.upper / 20 < opt.lower < opt.upper <= target
