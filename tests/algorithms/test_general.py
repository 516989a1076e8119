"""The built-in algorithms of the general model. CREP's definition has its own file."""

import csv
import hashlib
import json
from fractions import Fraction
from random import Random

import pytest
from helpers import DATA, SAMPLES, script
from hypothesis import given
from hypothesis import strategies as st

from partlab import OutOfRange, duel
from partlab.algorithms.general.recent import RecentTraffic
from partlab.files.numbering import number
from partlab.files.reading import read_requests
from partlab.play.registry import GENERAL_BUILT_IN

PHASES = [f"phases,inner={inner}" for inner in ("greedy", "ilp-deterministic", "ilp-randomized")]
RELEASED = list(csv.DictReader((SAMPLES / "released-general-games.csv").read_text().splitlines()))


def game(algorithm, adversary, servers, k, capacity, alpha, **rules):
    epsilon = Fraction(capacity - k, k)
    return duel(
        algorithm, adversary, servers, k, epsilon=epsilon, alpha=alpha, time_limit=0, **rules
    )


@pytest.mark.parametrize("algorithm", ["crep", "rematch", "affinity", "phases", *PHASES])
@given(data=st.data())
def test_any_requests_are_served_within_the_capacity(algorithm, data):
    servers, alpha = data.draw(st.integers(1, 5)), data.draw(st.integers(1, 3))
    k = 2 if algorithm == "rematch" else data.draw(st.integers(1, 6))
    capacity = (2 * k + 1 if algorithm == "crep" else k) + data.draw(st.integers(0, k))
    order = data.draw(st.sampled_from(["pay-first", "move-first"]))
    vertex = st.integers(0, servers * k - 1)
    bursts = data.draw(st.lists(st.tuples(vertex, vertex, st.integers(1, 5)), min_size=30))
    edges = [(u, v) for u, v, times in bursts for _ in range(times)]
    result = game(algorithm, script(*edges), servers, k, capacity, alpha, order=order)
    where = [v // k for v in range(servers * k)]
    for _, moves in result.trace.steps():
        for v, server in moves:
            where[v] = server
        assert max(map(where.count, where)) <= capacity


def test_a_refusal_names_the_fix():
    with pytest.raises(OutOfRange, match=r"2k \+ 1 = 9; got 8.*--epsilon 5/4"):
        game("crep", "drift", 3, 4, 8, 2)
    with pytest.raises(OutOfRange, match=r"got k = 3.*-k 2"):
        game("rematch", "drift", 3, 3, 3, 2)


def test_rematch_swaps_at_a_pairs_alphath_paid_request():
    edges = [(0, 2), (0, 1), (2, 0), (1, 2), (0, 2), (0, 2), (0, 1), (0, 1), (0, 1), (0, 2)]
    steps = game("rematch", script(*edges), 2, 2, 2, 3).trace.steps()
    swaps = {step: sorted(moves) for step, (_, moves) in enumerate(steps, 1) if moves}
    assert swaps == {5: [(0, 1), (3, 0)], 9: [(0, 0), (3, 1)]}


def test_recent_traffic_equals_a_recount_and_keeps_no_more():
    rng, traffic, said = Random(0), RecentTraffic(3, 3, 4), [[] for _ in range(9)]
    for _ in range(300):
        u, v = rng.sample(range(9), 2)
        traffic.note(u, v)
        traffic.move(rng.randrange(9), rng.randrange(3))
        said[u], said[v] = [*said[u][-3:], v], [*said[v][-3:], u]
        weights = [said[u].count(w) + said[w].count(u) for w in range(9)]
        pulls = [sum(weights[w] for w in range(9) if traffic.where[w] == s) for s in range(3)]
        assert traffic.weight[u] == {w: weight for w, weight in enumerate(weights) if weight}
        assert traffic.pull[u] == {s: pull for s, pull in enumerate(pulls) if pull}


@pytest.mark.parametrize(
    ("name", "servers", "k", "stay", "roomy", "tight"),
    [
        ("hpc_nekbone_sample1.csv", 10, 10, 6260, 3818, 5543),
        ("workplace_InVS_tij.dat", 4, 23, 7817, 2133, 3310),
        ("out.radoslaw_email_email", 10, 16, 15385, 9573, 11206),
        ("pfabric_05.csv", 10, 10, 69646, 27411, 30465),
    ],
)
def test_affinity_saves_on_real_traffic(name, servers, k, stay, roomy, tight):
    if not (DATA / name).exists():
        pytest.skip("the real data is absent")
    ends = number(read_requests(DATA / name), servers, k, 0, "label", 0).ends
    edges, length = script(*zip(ends[::2], ends[1::2], strict=True)), len(ends) // 2
    assert game("stay", edges, servers, k, k, 6, requests=length).cost == stay
    assert game("affinity", edges, servers, k, 21 * k // 10, 6, requests=length).cost <= roomy
    assert game("affinity", edges, servers, k, 9 * k // 8, 6, requests=length).cost <= tight


def test_slack_does_not_make_affinity_worse_on_drift():
    none, *some = (
        game("affinity", "drift", 16, 16, capacity, 6, requests=30_000).cost
        for capacity in (16, 18, 24, 33)
    )
    assert max(some) <= none


@pytest.mark.parametrize("row", RELEASED, ids=lambda row: f"{row['algorithm']}-{row['adversary']}")
def test_the_cost_and_every_step_are_as_released(row):
    sizes = (int(row[key]) for key in ("servers", "k", "capacity", "alpha"))
    rules = {"order": row["order"], "requests": int(row["requests"]), "seed": int(row["seed"])}
    result = game(row["algorithm"], row["adversary"], *sizes, **rules)
    steps = hashlib.sha256(json.dumps(list(result.trace.steps())).encode()).hexdigest()[:12]
    assert (result.cost, steps) == (int(row["cost"]), row["steps"])


def test_every_built_in_has_a_released_game():
    for side, players in GENERAL_BUILT_IN.items():
        named = {row[side] for row in RELEASED}
        assert {name for name in players if not name.startswith("optimal")} <= named
