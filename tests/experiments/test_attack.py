import json
from fractions import Fraction
from itertools import permutations
from random import Random
from statistics import stdev

import pytest
from helpers import components, fewest_moves, kept_promises, run, script
from hypothesis import given
from hypothesis import strategies as st

from partlab import InputError, OutOfRange, RuleBroken, attack, duel, plugins, replay, solve, verify
from partlab.adversary.search.enumeration import Enumeration
from partlab.algorithms.greedy import Greedy
from partlab.game.rules import Rules

DETERMINISTIC = [plugin.name for plugin in plugins() if plugin.kind == "deterministic"]


@pytest.mark.parametrize("algorithm", DETERMINISTIC)
@pytest.mark.parametrize(("servers", "k", "epsilon"), [(2, 2, 0), (2, 3, "1/3"), (3, 2, 0)])
def test_exhaustion_meets_or_beats_the_value(algorithm, servers, k, epsilon):
    found, value = (
        attack(algorithm, servers, k, epsilon=epsilon),
        solve(servers, k, epsilon=epsilon),
    )
    assert found.ratio_is == "exact"
    assert found.ratio >= value.value
    assert found.ratio == value.value or algorithm != "optimal-algorithm"
    assert found.ratio == found.witness.ratio


class Grudge(Greedy):
    """Has memory, and treats vertices unevenly: one opening, unseen on the board, makes it wild."""

    def start(self, board, rng):
        self.history = []

    def serve(self, board, small, large):
        self.history.append((small.vertex, large.vertex))
        if self.history[:2] == [(5, 4), (1, 0)] and len(self.history) == 3:
            for piece in board.pieces(0) + board.pieces(1):
                board.move(piece, 1 - piece.server)
        super().serve(board, small, large)


def test_exhaustion_equals_brute_force_over_all_edge_lists():
    def worst(edges):
        longer = (
            worst([*edges, e]) for e in permutations(range(6), 2) if not set(e) & {*sum(edges, ())}
        )
        return max([duel(Grudge, script(*edges), 3, 2).ratio, *longer])

    assert attack(Grudge, 3, 2).ratio == worst([]) == float("inf")
    assert attack("greedy", 3, 2).ratio < 10


def test_the_count_of_games_is_right():
    everything = Enumeration(Rules.checked(2, 3))
    assert everything.count() == len(set(everything.games()))
    assert Enumeration(Rules.checked(3, 2)).count() == 720


def test_search_beats_doubling_and_leaves_a_witness(tmp_path):
    path = tmp_path / "worst.jsonl"
    done = run("attack", "greedy", "-l", 4, "-k", 32, "--budget", 300, "--json", "--trace", path)
    found = json.loads(done.stdout)
    assert (found["worst_case_is"], found["games"]) == ("at least", 300)
    assert found["ratio"] >= 1.5 * duel("greedy", "doubling", 4, 32).ratio
    assert found["merges"] < 124
    assert verify(path).lower_established
    assert float(replay("greedy", path).ratio) == found["ratio"]


def test_a_randomized_winner_is_measured_again_on_fresh_seeds():
    class Coin(Greedy):
        def start(self, board, rng):
            self.rng = rng

        def serve(self, board, small, large):
            super().serve(board, *self.rng.sample([small, large], 2))

    found = attack(Coin, 2, 3, epsilon=1, budget=3000)
    assert found.ratio_is == "estimate"
    # Seeds 0 to 4 chose the winner.
    costs = [replay(Coin, found.witness.trace, seed=seed).cost for seed in range(5, 205)]
    opt, (low, high) = found.witness.opt.upper, found.interval
    assert low < found.ratio == Fraction(sum(costs), 200 * opt) < high
    assert (high - low) / 2 == pytest.approx(2.6 * stdev(costs) / opt / 200**0.5, rel=0.2)


@pytest.mark.parametrize(("k", "budget"), [(3, None), (16, 100)])
def test_chance_from_outside_rng_is_refused(k, budget):
    coins = Random(0)

    class Restless(Greedy):
        def serve(self, board, small, large):
            if small.server != large.server and coins.random() < 0.3:
                for piece in board.pieces(0) + board.pieces(1):
                    board.move(piece, 1 - piece.server)
            super().serve(board, small, large)

    with pytest.raises(InputError, match="same edges in two ways"):
        attack(Restless, 2, k, budget=budget)


def test_an_algorithm_cannot_notice_edges_that_join_nothing():
    """Exhaustion leaves them out, and so do traces."""

    class Listens(Greedy):
        heard = None

        def serve(self, board, small, large):
            self.heard = board.last_moves
            super().serve(board, small, large)

    duel(algorithm := Listens(), script((0, 3), (0, 3), (1, 2)), 2, 3, epsilon=1)
    assert algorithm.heard == ((0, 1, 0, 1),)


def test_an_illegal_algorithm_is_reported():
    class Idle(Greedy):
        def serve(self, board, small, large):
            pass

    with pytest.raises(RuleBroken, match="still apart"):
        attack(Idle, 2, 2)


@given(kept_promises([(2, 4), (2, 5), (3, 3)]))
def test_nearest_initial_sits_at_opt_after_every_edge(game):
    servers, k, edges = game
    n = servers * k

    def watch(board, rng):
        for count, edge in enumerate(edges, 1):
            yield edge
            moved = sum(board.piece(v).server != v // k for v in range(n))
            home = [v // k for v in range(n)]
            assert moved == fewest_moves(components(n, edges[:count]), home, servers, k)

    result = duel("nearest-initial", watch, servers, k, epsilon=1)
    assert result.peak_load == k
    assert result.ratio <= 2 * (n - 1)


def test_majority_vote_moves_only_at_powers_of_two():
    def servers(*edges):
        steps = duel("majority-vote", script(*edges), 2, 8, epsilon=1).trace.steps()
        return [step.moves for step in steps]

    # Size 3 has a majority of color 1 but waits; at size 4 the whole piece goes there.
    assert servers((8, 0), (9, 0), (10, 0)) == [((8, 0),), ((9, 0),), ((0, 1),)]


@given(st.integers(2, 6), st.integers(3, 9), st.sampled_from(DETERMINISTIC[:5]))
def test_pivot_forces_its_bound(servers, k, algorithm):
    result = duel(algorithm, "pivot", servers, k, epsilon=0)
    assert result.opt.upper <= 4
    assert result.cost >= 2 * ((k - 2) * (servers - 1) - 2)


def test_pivot_refuses_slack():
    with pytest.raises(OutOfRange, match="--epsilon 0"):
        duel("greedy", "pivot", 4, 8)
