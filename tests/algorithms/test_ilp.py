from collections import Counter
from fractions import Fraction
from itertools import product
from random import Random
from statistics import mean

import pytest
from helpers import make_algorithm
from hypothesis import given, settings
from hypothesis import strategies as st
from ilp_support import SETTINGS, chain, hostile_edges, hostile_games, play, watch
from scipy.optimize import LinearConstraint, milp

from partlab import InputError, OutOfRange, RuleBroken, duel, replay
from partlab.algorithms.ilp.algorithm import IlpDeterministic
from partlab.algorithms.ilp.constants import derived, published

BOTH = ["ilp-deterministic", "ilp-randomized"]


@pytest.mark.parametrize("name", BOTH)
@pytest.mark.parametrize("setting", SETTINGS, ids=str)
def test_the_audit_passes_where_servers_turn_extraordinary(name, setting):
    reached = Counter()

    @settings(max_examples=15)
    @given(hostile_games([setting]))
    def check(game):
        servers, k, epsilon, options, edges = game
        result = play(f"{name},audit=true{options}", edges, servers, k, epsilon)
        report = result.algorithm_report
        assert sum(report["cost_by_cause"].values()) == result.cost
        assert report["unproven_steps"] == 0
        room = report["constants"]["R"] - k
        assert result.opt.lower >= (room + 1) * report["h_max"]  # Lemma 2, a little sharper
        reached.update(report["variants"], f=report["constants"]["f"], h=report["h_max"])
        reached.update(report["cost_by_cause"])

    check()
    assert all(reached[key] for key in ("h", "generic", "special_a", "adjusting"))
    if setting[2]:
        assert all(reached[key] for key in ("f", "special_b", "balancing"))


def test_the_audit_passes_with_derived_constants_and_f_above_0():
    edges = chain([*range(60), *range(200, 260), *range(400, 460)]) + chain(range(60, 200))
    report = play("ilp-randomized,audit=true", edges, 3, 200, "7/8").algorithm_report
    assert report["constants"]["f"] >= 1
    assert report["h_max"] == 1


def smuggle(algorithm, board):
    board.move(board.piece(31), 1)


@pytest.mark.parametrize(
    ("sabotage", "claim"),
    [
        (lambda a, board: a.volumes.committed.__setitem__(20, 1), "Invariant 1"),
        (lambda a, board: a.volumes.loose.__setitem__(1, {1: 2}), "Invariant 2"),
        (
            lambda a, board: (
                a.volumes.committed.__setitem__(1, 4),
                a.volumes.loose[1].update({0: 4}),
            ),
            "Invariant 3",
        ),
        (smuggle, "Property 3"),
        (lambda a, board: a.schedule.budget.__setitem__(0, -1), "The budget claim"),
        (lambda a, board: a.audit.vectors.__setitem__(1, ((0, 31),)), "Observation 17"),
    ],
)
def test_the_audit_can_fail(sabotage, claim):
    class Saboteur(IlpDeterministic):
        def serve(self, board, small, large):
            if large.vertex >= 40:
                sabotage(self, board)
            super().serve(board, small, large)

    algorithm = Saboteur(t=6, f=1, g=2, audit=True)
    with pytest.raises(RuleBroken, match=claim):
        play(algorithm, [*chain(range(8)), (40, 41)], 2, 32, "3/4")


def test_the_audit_notices_a_missing_adjustment_and_missing_balancing():
    class Unadjusted(IlpDeterministic):
        def _generic_variant(self, server, monochromatic):
            pass

    with pytest.raises(RuleBroken, match="Property 1"):
        duel(Unadjusted(audit=True), "doubling", 3, 64)

    class Unbalanced(IlpDeterministic):
        def start(self, board, rng):
            super().start(board, rng)
            self.balancer.balance = lambda: None

    with pytest.raises(RuleBroken, match="Property 2"):
        play(Unbalanced(audit=True), [(48 + v, v) for v in range(48)], 2, 48, "1/2")


def literal_ilp(volumes, servers):
    """Section 4 as written: a variable for each pair of a reservation and a source vector."""
    d, top = volumes.d, volumes.constants.reservable // volumes.d
    classes = range(volumes.k // d + 1)
    entries = [range(0, top + 1, max(1, i)) for i in classes]
    reservations = [r for r in product(*entries) if sum(r) <= top]
    vectors = Counter(
        tuple(dict(volumes.source_vector(s)).get(i * d, 0) // d for i in classes)
        for s in range(servers)
    )
    needed = [sum(c for c in volumes.committed if c == i * d) / d for i in classes]
    needed[0] = (servers * volumes.k - sum(volumes.committed)) / d
    configurations = list(product(reservations, vectors))
    found = milp(
        [any(a < b for a, b in zip(r, m, strict=True)) for r, m in configurations],
        constraints=[
            LinearConstraint([[r[i] for r, _ in configurations] for i in classes], lb=needed),
            LinearConstraint(
                [[m == vector for _, m in configurations] for vector in vectors],
                *[list(vectors.values())] * 2,
            ),
        ],
        integrality=1,
    )
    return round(found.fun)


def blocks_then_mixed(servers, k, rng):
    """Few distinct ILPs, for a size at which the literal one is slow."""
    edges = [edge for start in range(0, servers * k, 4) for edge in chain(range(start, start + 4))]
    return edges + chain(range(0, servers * k, k)) + chain([4, 8, 12]) + chain([k + 4, k + 8])


@pytest.mark.parametrize(
    ("k", "epsilon", "options", "make_edges", "games"),
    [
        (5, "0", "", hostile_edges, 8),
        (6, "1/6", "", hostile_edges, 8),
        (8, "1", ",t=2,f=0,g=0", hostile_edges, 2),
        (20, "9", ",t=5,f=2,g=4", blocks_then_mixed, 1),
    ],
)
def test_h_equals_the_optimum_of_the_literal_configuration_ilp(
    k, epsilon, options, make_edges, games
):
    known = {}
    for name, seed in product(BOTH, range(games)):
        algorithm = make_algorithm(name + options)

        def compare(board, algorithm=algorithm):
            volumes = algorithm.volumes
            key = *sorted(volumes.committed), *sorted(map(volumes.source_vector, range(4)))
            if key not in known:
                known[key] = literal_ilp(volumes, 4)
            assert len(algorithm.schedule.extraordinary) == known[key]

        watch(algorithm, make_edges(4, k, Random(seed)), 4, k, epsilon, compare)
    assert {0, 1} <= set(known.values())


@pytest.mark.parametrize("name", BOTH)
@given(st.sampled_from(SETTINGS), st.sampled_from(["tree", "path", "sorted"]), st.integers(0, 99))
def test_no_cost_when_opt_is_0(name, setting, shape, seed):
    k, epsilon, options = setting
    result = duel(name + options, f"planted,away=0,shape={shape}", 3, k, epsilon=epsilon, seed=seed)
    assert (result.opt.upper, result.cost) == (0, 0)
    assert result.algorithm_report["variants"]["generic"] == 0


@pytest.mark.parametrize("name", BOTH)
@settings(max_examples=60)
@given(hostile_games([(k, e, "") for k in (1, 7, 40, 400) for e in ("101/100", "3/2", "5")]))
def test_no_extraordinary_server_when_epsilon_exceeds_1(name, game):
    servers, k, epsilon, _, edges = game
    assert play(name, edges, servers, k, epsilon).algorithm_report["h_max"] == 0


@pytest.mark.parametrize("name", BOTH)
@settings(max_examples=20)
@given(hostile_games())
def test_legal_even_if_every_repair_and_the_solver_fail(name, game):
    servers, k, epsilon, options, edges = game
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("partlab.algorithms.ilp.repair._push", lambda *_: None)
        patch.setattr("partlab.algorithms.ilp.repair.refit", lambda *_: None)
        patch.setattr("partlab.algorithms.ilp.program._MAX_VARIABLES", 0)
        result = play(f"{name},audit=true{options}", edges, servers, k, epsilon)
    if result.algorithm_report["h_max"] == servers:
        assert result.algorithm_report["unproven_steps"]


def test_the_same_seed_gives_the_same_game():
    edges = duel("ilp-deterministic", "doubling", 8, 64).trace

    def steps(name, seed):
        return list(replay(name, edges, seed=seed).trace.steps())

    assert steps("ilp-randomized", 1) == steps("ilp-randomized", 1) != steps("ilp-randomized", 2)
    assert steps("ilp-deterministic", 1) == steps("ilp-deterministic", 2)


def test_randomness_escapes_the_edges_that_beat_the_deterministic_algorithm():
    games = [duel("ilp-deterministic", "doubling", servers, 64) for servers in (16, 32, 64)]
    assert all(1.8 < b.ratio / a.ratio < 2.3 for a, b in chain(games))
    costs = [replay("ilp-randomized", games[-1].trace, seed=seed).cost for seed in range(20)]
    assert mean(costs) < games[-1].cost / 8


@given(st.integers(1, 10**6), st.fractions(0, 4, max_denominator=64))
def test_derived_constants_are_legal_for_every_k_and_epsilon(k, epsilon):
    capacity = k + int(epsilon * k)
    found = derived(k, epsilon)
    assert found.peak_load <= capacity
    assert found.t > 2 * found.f
    assert found.g >= 2 * found.f
    assert 2 * found.g >= capacity - k
    if epsilon > 1:
        assert found.reservable >= 2 * k + found.d - 1


@pytest.mark.parametrize("epsilon", ["1/32", "99/100", "1", "101/100", "3"])
def test_the_size_classes_stay_bounded_as_k_grows(epsilon):
    classes = [k / derived(k, Fraction(epsilon)).d for k in (2**20, 2**22)]
    assert classes[1] < 1.1 * classes[0]


def test_the_published_constants():
    result = duel("ilp-deterministic,constants=paper", "doubling", 4, 16384)
    assert result.algorithm_report["constants"] == {"t": 128, "f": 1, "g": 2, "d": 1, "R": 16386}
    assert result.algorithm_report["unproven_steps"] == 0
    with pytest.raises(OutOfRange, match="from k = 16384"):
        duel("ilp-deterministic,constants=paper", "doubling", 4, 64)
    with pytest.raises(OutOfRange, match="no k"):
        published(2**20, Fraction(0))


@given(st.integers(1, 10**5), st.fractions(Fraction(1, 32), 6, max_denominator=32))
def test_the_k_that_a_refusal_names_is_legal(k, epsilon):
    try:
        found = published(k, epsilon)
    except OutOfRange as refusal:
        k = int(str(refusal).split("-k ")[1].split(",")[0])
        found = published(k, epsilon)
    assert found.f >= 1
    assert k + found.g + 14 * found.t <= k + epsilon * k


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("t=16", "a load can reach"),
        ("g=9", "a load can reach"),
        ("t=4,f=2", "t > 2f"),
        ("t=17,f=0", "4t ≤ k"),
        ("t=3,f=1,g=1", "g ≥ 2f"),
        ("constants=paper,t=2", "either"),
    ],
)
def test_constants_that_could_overload_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        duel(f"ilp-deterministic,{options}", "doubling", 3, 64)
