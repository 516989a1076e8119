"""`block-pivot` and its floor, against the referee, every lazy algorithm, and the solved games."""

from fractions import Fraction
from random import Random

import pytest
from helpers import Restless, brute_opt

from partlab import OutOfRange, duel, prove
from partlab.adversary.block_pivot import block_count
from partlab.adversary.floors import COST_FLOORS, FLOORS, block_pivot_opt
from partlab.algorithms import BUILT_IN
from partlab.game.rules import Rules

ALGORITHMS = [*(name for name in BUILT_IN if name != "optimal-algorithm"), Restless]


def rules_of(servers, k, slack):
    return Rules.checked(servers, k, Fraction(slack, k))


@pytest.mark.parametrize(
    ("servers", "k", "slack", "floor"),
    [
        (8, 256, 32, 14),
        (4, 512, 64, 7.5),
        (4, 4096, 512, 7.5),
        (4, 512, 16, 30),
        (3, 301, 15, 13),
        (4, 512, 15, 45),
        (2, 2**23, 0, 2**23 - 2),
        (2, 2**23, 2**20, 5),
        (4, 64, 32, 0),
    ],
)
def test_the_floor(servers, k, slack, floor):
    assert FLOORS["block-pivot"](rules_of(servers, k, slack)) == floor


def test_the_count_of_blocks_is_the_largest_that_works():
    for k in range(1, 80):
        for capacity in range(k, 2 * k + 2):
            valid = [u for u in range(1, k + 1) if (u + 1) * (k // u) > capacity]
            assert block_count(k, capacity) == max(valid, default=0)


def test_the_advice_is_the_largest_slack_that_works():
    for k in range(3, 60):
        most = max(slack for slack in range(k) if block_count(k, k + slack) >= 3)
        with pytest.raises(OutOfRange, match=f"valid: --epsilon {Fraction(most, k)}$"):
            duel("greedy", "block-pivot", 2, k, epsilon=Fraction(most + 1, k))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_game_ends_in_full_pieces_within_the_bounds(algorithm):
    rng, played = Random(str(algorithm)), 0
    while played < 10:
        k = rng.randint(3, 45)
        rules = rules_of(rng.randint(2, 4), k, rng.randint(0, k // 4))
        if block_count(k, rules.capacity) >= 3:
            game = duel(algorithm, "block-pivot", rules.servers, k, epsilon=rules.epsilon)
            assert game.merges == rules.vertices - rules.servers
            assert game.cost >= COST_FLOORS["block-pivot"](rules)
            assert brute_opt(rules.servers, k, game.trace.edges()) == game.opt.upper
            assert game.opt.upper <= block_pivot_opt(rules)
            played += 1


@pytest.mark.parametrize(("servers", "k", "slack"), [(2, 5, 0), (3, 4, 0), (2, 10, 1), (3, 6, 1)])
def test_no_algorithm_escapes_below_the_floor(servers, k, slack):
    rules = rules_of(servers, k, slack)
    proof = prove("block-pivot", servers, k, epsilon=rules.epsilon)
    assert proof.lower >= FLOORS["block-pivot"](rules)
