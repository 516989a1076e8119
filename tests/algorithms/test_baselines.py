import pytest
from helpers import components, fewest_moves, kept_promises, script
from hypothesis import given
from hypothesis import strategies as st

from partlab import duel, plugins

ALGORITHMS = [plugin.name for plugin in plugins() if plugin.side == "algorithm"]
ALGORITHMS.remove("optimal-algorithm")  # tiny sizes only
EPSILONS = st.sampled_from(["0", "1/8", "1/3", "3/2"])


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@given(kept_promises([(1, 4), (3, 1), (2, 7), (3, 6), (4, 5), (5, 9)]), EPSILONS)
def test_legal_on_every_game_that_keeps_the_promise(algorithm, game, epsilon):
    servers, k, edges = game
    result = duel(algorithm, script(*edges), servers, k, epsilon=epsilon, time_limit=0)
    assert result.merges == len(edges)
    assert result.peak_load <= result.capacity


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("adversary", ["planted,away=1,shape=path", "yao-matching", "doubling"])
def test_legal_with_no_slack(algorithm, adversary):
    result = duel(algorithm, adversary, 5, 16, epsilon=0)
    assert result.peak_load == 16
    assert result.cost >= result.opt.upper


@given(kept_promises([(2, 4), (2, 5), (2, 6), (3, 3), (4, 2)]), EPSILONS)
def test_cheapest_makes_the_fewest_moves_at_each_step(game, epsilon):
    servers, k, edges = game
    n = servers * k

    def attack(board, rng):
        for count, edge in enumerate(edges, 1):
            where, before = [board.piece(v).server for v in range(n)], board.cost
            yield edge
            pieces = components(n, edges[:count])
            assert board.cost - before == fewest_moves(pieces, where, servers, board.capacity)

    assert duel("cheapest", attack, servers, k, epsilon=epsilon).merges == len(edges)


def last_moves(algorithm, edges, epsilon):
    return list(duel(algorithm, script(*edges), 3, 8, epsilon=epsilon).trace.steps())[-1].moves


def test_greedy_takes_its_three_options_in_order():
    assert last_moves("greedy", [(0, 1), (8, 0)], "1/4") == ((8, 0),)
    crowded = [(0, 1), (2, 3), (8, 2), (9, 2), (10, 0)]
    assert last_moves("greedy", crowded, "1/4") == ((1, 1),)
    (small, evicted) = last_moves("greedy", [(0, 1), (8, 0)], 0)
    assert small == (8, 0)
    assert evicted[0] in range(2, 8)
    assert evicted[1] == 1
