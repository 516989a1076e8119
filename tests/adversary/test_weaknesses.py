"""The scripts that hurt particular algorithms."""

from fractions import Fraction
from math import comb

import pytest
from helpers import Restless, brute_opt
from hypothesis import given, settings
from hypothesis import strategies as st

from partlab import OutOfRange, duel
from partlab.adversary.staircase import _step


@pytest.mark.parametrize(
    ("algorithm", "adversary", "servers", "k", "ratio"),
    [
        ("cheapest", "tug", 3, 64, 59),
        ("cheapest", "tug", 3, 1024, 959),
        ("greedy", "seed-swap", 2, 64, 31),
        ("greedy", "seed-swap", 2, 1024, 511),
        ("homing", "lodger,pairs=16", 8, 128, 168),
        ("homing", "lodger,pairs=32", 8, 256, 192),
        ("homing", "lodger,pairs=64", 8, 512, 217),
        ("homing", "lodger,pairs=32", 16, 256, 420),
        ("ilp-deterministic", "ping-pong", 2, 64, 271.5),
        ("ilp-deterministic", "ping-pong", 5, 64, 271.5),
        ("ilp-randomized", "ping-pong,v=35", 2, 256, 3351.8),
        ("ilp-deterministic", "ping-pong,v=133", 2, 1024, 50802),
        ("ilp-deterministic", "ping-pong,m=3,v=515", 2, 4096, 66409),
        ("ilp-randomized", "staircase", 8, 64, 10.6),
        ("ilp-randomized", "staircase", 64, 64, 122.6),
        ("ilp-randomized", "staircase", 128, 64, 250.6),
        ("ilp-randomized", "staircase", 16, 2048, 26.6),
    ],
)
def test_each_script_forces_its_ratio(algorithm, adversary, servers, k, ratio):
    result = duel(algorithm, adversary, servers, k)
    assert result.opt.exact
    assert result.ratio >= ratio


@settings(max_examples=60)
@given(st.integers(2, 3), st.integers(4, 9), st.sampled_from(["greedy", Restless]), st.data())
def test_opt_is_as_stated(servers, k, algorithm, data):
    m = data.draw(st.integers(1, k // 2))
    games = [("tug", 2 * m), ("seed-swap", 2 * m)]
    if 4 * m <= k:
        games.append((f"ping-pong,v={data.draw(st.integers(2 * m, k // 2))}", 4 * m))
    for name, opt in games:
        result = duel(algorithm, f"{name},m={m}", servers, k)
        assert result.opt.lower == result.opt.upper == opt
        if servers == 2:
            assert brute_opt(servers, k, result.trace.edges()) == opt


@settings(max_examples=25)
@given(st.integers(3, 12), st.sampled_from([1, 2, 4, 8]), st.integers(0, 20))
def test_the_staircase_has_opt_8e(servers, e, more):
    k = 8 * e + more + 4
    result = duel("greedy", "staircase", servers, k, epsilon=Fraction(e, k))
    assert result.opt.lower == result.opt.upper == 8 * e


@pytest.mark.parametrize("spec", ["lodger", "lodger,pairs=3"])
@given(st.integers(2, 4), st.integers(1, 4), st.integers(0, 60))
@settings(max_examples=25)
def test_the_lodger_has_opt_at_most_twice_the_slack(spec, servers, slack, more):
    k = 4 * slack + 4 + more
    assert duel(Restless, spec, servers, k, epsilon=Fraction(slack, k)).opt.upper <= 2 * slack


def test_every_step_exists():
    for pairs in range(3000):
        assert len(sizes := _step(pairs)) <= 3
        assert sum(comb(size, 2) for size in sizes) == pairs


@pytest.mark.parametrize(
    ("spec", "servers", "k", "advice", "mended"),
    [
        ("tug,m=9", 2, 8, "m=4", ("tug,m=4", 2, 8)),
        ("seed-swap,m=0", 2, 8, "m=1", ("seed-swap,m=1", 2, 8)),
        ("ping-pong", 2, 3, "-k 4", ("ping-pong", 2, 4)),
        ("ping-pong,m=2,v=1", 2, 16, "v=4", ("ping-pong,m=2,v=4", 2, 16)),
        ("lodger,pairs=0", 2, 16, "pairs=1", ("lodger,pairs=1", 2, 16)),
        ("lodger,pairs=0", 2, 4, "-k 8 pairs=1", ("lodger,pairs=1", 2, 8)),
        ("staircase", 99, 8, "-l 7$", ("staircase", 7, 8)),
    ],
)
def test_the_advice_of_a_refusal_works(spec, servers, k, advice, mended):
    with pytest.raises(OutOfRange, match=advice):
        duel("greedy", spec, servers, k)
    assert duel("greedy", *mended).opt.exact
