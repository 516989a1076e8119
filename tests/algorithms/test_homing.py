import pytest
from helpers import SAMPLES, script
from hypothesis import given

from partlab import duel, expected_ratio, strategies

BOTH = ["homing", "homing-randomized"]


@pytest.mark.parametrize("algorithm", BOTH)
@given(strategies.adaptive_games(strategies.rules(max_servers=5, max_k=40)))
def test_it_is_legal_and_free_when_opt_is(algorithm, game):
    sizes = {"servers": game.servers, "k": game.k, "epsilon": game.epsilon}
    result = duel(algorithm, game.adversary, **sizes, time_limit=0)
    assert result.peak_load <= result.capacity
    assert bool(result.cost) == bool(result.opt.lower)


def test_a_piece_goes_home_once_it_has_paid_for_half_the_trip():
    edges = (8, 9), (0, 8), (1, 8), (2, 8), (3, 8)
    steps = duel("homing", script(*edges), 2, 8, epsilon=1).trace.steps()
    # With two of each color it stays. The third vertex of color 0 tips it, and need not move.
    assert [step.moves for step in steps] == [(), ((0, 1),), ((1, 1),), ((9, 0),), ()]


@pytest.mark.parametrize("name", ["tug", "seed-swap", "seed-swap,m=17", "ping-pong"])
def test_the_built_in_scripts_do_not_hurt_it(name):
    assert duel("homing", name, 4, 512).ratio < 10


@pytest.mark.parametrize(("name", "most"), [("crossed", 10), ("heavy_victim", 30)])
@pytest.mark.parametrize("k", [64, 512])
def test_the_scripts_that_attack_found(name, most, k):
    assert duel("homing", str(SAMPLES / "attacks" / f"{name}.py"), 4, k).ratio < most


def test_the_worst_input_known_grows_slowly_with_k():
    small, large = (duel("homing", "lodger", 4, k).ratio for k in (64, 4096))
    assert 50 < small < large < 75


def test_random_hosts_escape_a_chase_over_many_servers():
    chased = duel("homing", "doubling", 32, 64).ratio
    mean = expected_ratio("homing-randomized", "doubling", 32, 64, seeds=10, seed=1, freeze=0)
    assert mean.interval[1] < chased / 3
