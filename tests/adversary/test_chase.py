"""`chase`, and the method of Kit that it is written with."""

from fractions import Fraction
from random import Random

import pytest
from helpers import Restless, brute_opt, brute_packs, components
from hypothesis import given, settings
from hypothesis import strategies as st

from partlab import Algorithm, Kit, OutOfRange, duel, make_room, prove
from partlab.adversary.floors import COST_FLOORS, FLOORS, chase_opt
from partlab.adversary.hosts import shares
from partlab.algorithms import BUILT_IN
from partlab.game.rules import Rules


class Stubborn(Algorithm):
    """Keeps a displaced piece where it is, and brings the other to it."""

    def serve(self, board, small, large):
        away = small.server != small.vertex // board.k
        make_room(board, *((large, small) if away else (small, large)))


ALGORITHMS = [*(name for name in BUILT_IN if name != "optimal-algorithm"), Restless, Stubborn]


@pytest.mark.parametrize(
    ("algorithm", "servers", "k", "slack", "ratio"),
    [
        ("greedy", 4, 512, 63, 46.3),
        ("homing", 4, 512, 63, 97),
        ("greedy", 4, 512, 15, 196),
        ("homing", 4, 512, 15, 311),
        ("homing", 8, 256, 32, 164),
        ("homing", 2, 256, 32, 45.9),
        ("homing", 3, 301, 15, 145),
    ],
)
def test_it_forces_its_ratio(algorithm, servers, k, slack, ratio):
    game = duel(algorithm, "chase", servers, k, epsilon=Fraction(slack, k), time_limit=0)
    assert game.opt.exact
    assert game.ratio >= ratio


def test_the_shares_are_even_and_no_larger_than_needed():
    for colors in range(2, 9):
        for m in range(1, 40):
            mix = shares(m, colors)
            assert sum(mix) - max(mix) == m
            assert max(mix) - min(mix) == bool(m % (colors - 1))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_defaults_stay_within_their_bounds(algorithm):
    rng = Random(str(algorithm))
    for _ in range(6):
        servers, k = rng.randint(2, 4), rng.randint(4, 24)
        rules = Rules.checked(servers, k, Fraction(rng.randint(0, k // 4), k))
        game = duel(algorithm, "chase", servers, k, epsilon=rules.epsilon)
        assert game.cost >= COST_FLOORS["chase"](rules)
        assert brute_opt(servers, k, game.trace.edges()) == game.opt.upper <= chase_opt(rules)


@settings(max_examples=70)
@given(st.integers(2, 6), st.integers(2, 40), st.sampled_from(["all", "two"]), st.data())
def test_any_m_ends_in_full_pieces_with_the_stated_opt(servers, k, mix, data):
    colors = servers if mix == "all" else 2
    m = data.draw(st.integers(1, k * (colors - 1) // colors))
    epsilon = Fraction(data.draw(st.integers(0, m + 1)), k)
    algorithm = data.draw(st.sampled_from(["homing", Restless, Stubborn]))
    game = duel(algorithm, f"chase,m={m},mix={mix}", servers, k, epsilon=epsilon)
    assert [len(p) for p in components(servers * k, game.trace.edges())] == [k] * servers
    assert game.opt.upper <= (2 * m + 2 if mix == "all" else 4 * m)


@pytest.mark.parametrize(("servers", "k", "slack"), [(2, 5, 0), (2, 8, 1), (3, 3, 0)])
def test_no_algorithm_escapes_below_the_floor(servers, k, slack):
    rules = Rules.checked(servers, k, Fraction(slack, k))
    assert prove("chase", servers, k, epsilon=rules.epsilon).lower >= FLOORS["chase"](rules) > 0


@pytest.mark.parametrize(
    ("spec", "servers", "k", "advice"),
    [
        ("chase,m=0", 2, 8, "m=1"),
        ("chase,m=7", 4, 8, "m=6"),
        ("chase,m=7,mix=two", 4, 8, "m=4"),
        ("chase,m=7", 1, 1, "-l 2 -k 2 m=1"),
    ],
)
def test_refusals_name_the_nearest_valid_m(spec, servers, k, advice):
    with pytest.raises(OutOfRange, match=f"valid: {advice}$"):
        duel("greedy", spec, servers, k)


@settings(max_examples=100)
@given(st.integers(2, 4), st.integers(1, 12), st.lists(st.integers(-1, 7), min_size=7, max_size=7))
def test_a_kit_keeps_the_promise_around_a_chase(servers, k, numbers):
    own, other, together, count, *options = numbers

    def attack(board, rng):
        kit = Kit(board)
        part = kit.part(0)
        yield from part.feed(own)
        yield from part.feed(other, color=1)
        yield from kit.lump(1, together, count)
        for _ in kit.rounds():
            yield from kit.chase(*options)
            yield from kit.part(1).feed(k, color=0)
            yield from part.feed(k, color=1)

    game = duel(Restless, attack, servers, k, time_limit=0)
    assert brute_packs(map(len, components(servers * k, game.trace.edges())), servers, k)
