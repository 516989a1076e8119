"""The floors of docs/proofs/floors.md, against algorithms made to beat them, and brute force."""

from fractions import Fraction
from functools import cache
from itertools import combinations, product
from math import comb

import numpy as np
import pytest
from helpers import Restless
from hypothesis import given, settings
from hypothesis import strategies as st

from partlab import Algorithm, duel
from partlab.adversary.floors import COST_FLOORS, FLOORS
from partlab.adversary.ranges import unit
from partlab.game.rules import Rules


class Bait(Algorithm):
    """Puts the special piece on the last server, and keeps e vertices of the lowest color there."""

    def start(self, board, rng):
        self.lured = None

    def serve(self, board, small, large):
        k, e, last = board.k, board.capacity - board.k, board.servers - 1
        if small.server != large.server and self.lured is None:
            self.lured = 0
            for color in range(3):
                board.move(board.piece(color * k), last)
                for i in range(2 * e):
                    board.move(board.piece(last * k + 2 * e * (color + 1) + i), color)
        elif small.server != large.server:
            stays = 2 * small.size < e and board.load(last) + small.size <= board.capacity
            for piece in small, large:
                board.move(piece, last if stays else piece.vertex // k)
        if self.lured is not None and self.lured < last and board.load(last) == k:
            self.lured += 1
            for i in range(e):
                board.move(board.piece(self.lured * k - 1 - i), last)


@pytest.mark.parametrize(("servers", "k", "floor"), [(8, 64, 288), (4, 16, 28), (16, 256, 3136)])
def test_a_bait_comes_within_4e_of_the_floor_of_doubling(servers, k, floor):
    rules, game = Rules.checked(servers, k), duel(Bait, "doubling", servers, k)
    assert COST_FLOORS["doubling"](rules) == floor
    assert game.cost == floor + 4 * k // 8
    assert game.ratio == FLOORS["doubling"](rules) + Fraction(1, 3)


@settings(max_examples=40)
@given(
    st.integers(3, 6),
    st.integers(0, 8),
    st.integers(0, 20),
    st.sampled_from(["cheapest", "homing", "ilp-randomized", Restless]),
    st.sampled_from(["lowest", "most"]),
)
def test_every_round_of_doubling_costs_e(servers, slack, more, algorithm, chase):
    e = unit(slack)
    rules = Rules.checked(servers, 8 * e + more, Fraction(slack, 8 * e + more))
    game = duel(algorithm, f"doubling,chase={chase}", servers, rules.k, epsilon=rules.epsilon)
    assert all(entry["cost"] >= e for entry in game.adversary_report["rounds"])
    assert game.cost >= COST_FLOORS["doubling"](rules)


@pytest.mark.parametrize("servers", [3, 4, 5, 9, 40])
def test_the_floor_of_yao_servers_is_the_sum_over_its_rounds(servers):
    def round_cost(m):
        no_special = Fraction(comb(servers - 3, m), comb(servers, m))
        return (12 * no_special + 8 * (1 - no_special)) / m

    total = 8 + sum(map(round_cost, range(2, servers + 1)))
    assert COST_FLOORS["yao-servers"](Rules.checked(servers, 8)) == total


def test_the_best_online_play_against_yao_servers_is_above_its_floor():
    """At ℓ = 3 and k = 8 there are nine blocks of 2, and the special piece is the tenth."""
    sizes = np.array([2] * 9 + [6])
    states = np.array(list(product(range(3), repeat=10)))
    states = states[np.max([(states == s) @ sizes for s in range(3)], axis=0) <= 9]
    moves = sum(size * (states[:, None, i] != states[:, i]) for i, size in enumerate(sizes))

    def then(groups, later):
        """From each state, the best move to one that keeps each group together."""
        legal = np.all([np.ptp(states[:, group], axis=1) == 0 for group in groups], axis=0)
        return (moves[:, legal] + later[legal]).min(axis=1)

    own = [[3 * color, 3 * color + 1, 3 * color + 2] for color in range(3)]

    def to_go(done):
        if len(done) == 2:
            (last,) = {0, 1, 2} - set(done)
            hosts = [*(own[color] for color in sorted(done)), [9]]
            groups = [[*host, gift] for host, gift in zip(hosts, own[last], strict=True)]
            return then(groups, np.zeros(len(states)))
        drawn = [(*done, color) for color in range(3) if color not in done]
        return np.mean([then([own[c] for c in now], to_go(now)) for now in drawn], axis=0)

    start = np.array([0, 0, 0, 1, 1, 1, 2, 2, 2])
    setup = (states[:, :9] != start) @ sizes[:9] + 4
    best = (setup + to_go(())).min()
    floor = COST_FLOORS["yao-servers"](Rules.checked(3, 8))
    assert floor <= best <= 1.3 * floor


def test_the_best_online_play_against_yao_matching_is_above_its_floor():
    """At ℓ = 2 and k = 4 with no slack, even when it is told each round's matching at once."""
    sides = [frozenset(side) for side in combinations(range(8), 4)]

    def matchings(pieces):
        for other in pieces[1:]:
            rest = tuple(piece for piece in pieces[1:] if piece != other)
            for more in matchings(rest) if rest else [()]:
                yield (pieces[0] | other, *more)

    @cache
    def to_go(pieces, side):
        if len(pieces) == 2:
            return 0
        costs = [
            min(
                len(side ^ new) + to_go(merged, new)
                for new in sides
                if all(piece <= new or not piece & new for piece in merged)
            )
            for merged in matchings(pieces)
        ]
        return Fraction(sum(costs), len(costs))

    best = to_go(tuple(frozenset([v]) for v in range(8)), sides[0])
    floor = COST_FLOORS["yao-matching"](Rules.checked(2, 4, 0))
    assert floor <= best <= 1.2 * floor


@pytest.mark.parametrize(("servers", "k"), [(2, 3), (3, 5), (5, 12)])
def test_cheapest_is_near_the_floor_of_pivot(servers, k):
    game = duel("cheapest", "pivot", servers, k, epsilon=0)
    floor = COST_FLOORS["pivot"](Rules.checked(servers, k, 0))
    assert floor <= game.cost <= floor + 2 * servers
    assert game.opt.upper <= 4
