"""Whoever does what a built-in's refusal says is not refused again."""

import re
from fractions import Fraction
from functools import cache
from itertools import product
from random import Random

import pytest
from helpers import make_adversary, make_algorithm

from partlab import OutOfRange, duel, plugins
from partlab.game.board import Board
from partlab.game.limits import MAX_VERTICES
from partlab.game.rules import Rules
from partlab.game.state import State

SERVERS = 1, 2, 9
KS = 1, 2, 3, 4, 7, 8, 13, 16, 50, 64, 100
EPSILONS = "0", "1/32", "1/8", "1/7", "1/6", "1/3", "1", "3/2"
SIDES = {plugin.name: plugin.side for plugin in plugins()}
SOLVED = [name for name in SIDES if name.startswith("optimal-")]
PLAYERS = [
    *(name for name in SIDES if name not in (*SOLVED, "frozen-doubling", "magnified")),
    *("tug,m=0", "tug,m=9", "seed-swap,m=30", "crowd,specials=1", "crowd,specials=11"),
    *("ping-pong,m=3", "ping-pong,v=1", "ping-pong,m=9,v=20", "ping-pong,m=-1,v=40"),
    *("ilp-deterministic,t=4", "ilp-deterministic,t=9,f=2", "ilp-deterministic,g=9"),
    *("ilp-randomized,t=3,f=1,g=5", "ilp-deterministic,f=0", "ilp-deterministic,g=30"),
    "ilp-deterministic,constants=paper",
]


def refusal(spec, servers, k, epsilon):
    """Players refuse before their first edge, so the game is not played out."""
    board = Board(State(Rules.checked(servers, k, epsilon)))
    try:
        if SIDES[spec.partition(",")[0]] == "algorithm":
            make_algorithm(spec).start(board, Random(0))
        else:
            next(iter(adversary(spec)(board, Random(0))), None)
    except OutOfRange as error:
        return str(error)
    return None


adversary, refusal = cache(make_adversary), cache(refusal)


def advised(message, spec, servers, k, epsilon):
    """The game that each piece of advice leads to."""
    name, *given = spec.split(",")
    options = dict(option.split("=") for option in given)
    for advice in re.split(r"valid: |[Uu]se ", message)[-1].split(" or "):
        if advice == "the default constants":
            yield name, servers, k, epsilon
            continue
        flags = dict(re.findall(r"(-l|-k|--epsilon) ([\d/]+)", advice))
        changes = dict(re.findall(r"(\w+)=([\d/]+)", advice))
        assert flags or changes, message
        sizes = int(flags.get("-l", servers)), int(flags.get("-k", k))
        written = (f"{key}={value}" for key, value in (options | changes).items())
        yield ",".join([name, *written]), *sizes, flags.get("--epsilon", epsilon)


def check(spec, grid):
    for game in product([spec], *grid):
        if message := refusal(*game):
            for again in advised(message, *game):
                assert again[1] * again[2] <= MAX_VERTICES, message
                assert refusal(*again) is None, (game, message)
            if least := re.search(r"needs k ≥ (\d+) for", message):
                assert "k ≥" not in (refusal(*game[:2], int(least[1]), game[3]) or ""), message


@pytest.mark.parametrize("spec", PLAYERS)
def test_advice_works(spec):
    if "constants=paper" in spec:  # its advice is a large k
        check(spec, [[2], [1, 50, 1100], ["0", "1/4", "1/3", "1", "3/2", "9"]])
    else:
        check(spec, [SERVERS if SIDES[spec.split(",")[0]] == "adversary" else [2], KS, EPSILONS])


@pytest.mark.parametrize("epsilon", ["1/8", "1/7", "3/2"])
def test_advice_on_frozen_edges_names_their_own_epsilon(epsilon):
    check(f"frozen-doubling,against=greedy,epsilon={epsilon}", [[1, 3], [2, 8, 25], ["0", "1"]])


def test_advice_on_a_magnified_game_says_that_it_is_for_the_small_one():
    assert "small game, at k = 4" in refusal("magnified,inner=doubling", 4, 8, "1/8")
    assert "by ≤ k" in refusal("magnified,by=9", 4, 8, "1/8")


@pytest.mark.parametrize("name", SOLVED)
def test_a_solved_player_plays_at_the_sizes_that_it_lists(name):
    sizes = re.findall(r"k ≤ (\d+) at ℓ = (\d+)", refusal(name, 9, 9, "1/8"))
    assert len(sizes) > 1
    for k, servers in sizes:
        assert refusal(name, int(servers), int(k), "1") is None
        assert "large=true" in refusal(name, int(servers), int(k) + 1, "1")
    assert "large=true" not in refusal(name, 9, 9, "1/8")


def test_doubling_says_when_no_k_will_do():
    with pytest.raises(OutOfRange, match=r"at ε = 3/2 no k will do.*valid: --epsilon 1/8$"):
        duel("greedy", "doubling", 4, 64, epsilon=Fraction(3, 2))
    assert all(refusal("doubling", 3, k, "3/2") for k in range(1, 70))
