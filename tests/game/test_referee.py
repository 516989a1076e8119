import copy
import dataclasses
import importlib
import pickle
from fractions import Fraction
from types import FunctionType

import numpy as np
import pytest
from helpers import script
from hypothesis import given
from hypothesis import strategies as st

from partlab import (
    Algorithm,
    InputError,
    PartlabError,
    RuleBroken,
    duel,
    make_room,
    oblivious,
    optimum,
    verify,
)
from partlab.game.rules import Rules


def serving(function):
    return type("Player", (Algorithm,), {"serve": lambda self, *given: function(*given)})


Follow = serving(lambda board, small, large: board.move(small, large.server))


def breach(*arguments, **options):
    with pytest.raises(RuleBroken) as caught:
        duel(*arguments, **options)
    return caught.value


def test_a_step_costs_the_vertices_that_end_it_elsewhere():
    def wander(board, small, large):
        bystander = board.piece(11)
        for piece, server in (bystander, 0), (small, 2), (bystander, 2), (small, large.server):
            board.move(piece, server)

    result = duel(serving(wander), script((0, 1), (4, 0)), 3, 4, epsilon=1)
    assert (result.cost, result.merges, result.peak_load) == (1, 2, 5)
    assert [step.moves for step in result.trace.steps()] == [(), ((4, 0),)]


def test_on_equal_sizes_small_holds_the_first_vertex_and_large_grows():
    seen = []

    def watch(board, small, large):
        seen.append((small.vertex, large))
        board.move(small, large.server)

    duel(serving(watch), script((5, 0), (0, 1)), 2, 4, epsilon=1)
    assert [vertex for vertex, _ in seen] == [5, 1]
    assert seen[0][1] is seen[1][1]
    assert (seen[0][1].size, dict(seen[0][1].colors)) == (3, {0: 2, 1: 1})


def test_edges_inside_a_piece_are_not_steps():
    result = duel("greedy", script((0, 0), (0, 1), (1, 0), [np.int64(2), 3]), 2, 2)
    assert list(result.trace.edges()) == [(0, 1), (2, 3)]


def test_an_overload_names_side_step_server_and_numbers_and_leaves_a_trace(tmp_path):
    path = tmp_path / "t.jsonl"
    broken = breach(Follow, script((0, 1), (4, 0), (5, 2)), 2, 4, epsilon="1/4", trace=path)
    assert (broken.side, broken.step, broken.server) == ("algorithm", 3, 0)
    assert "server 0 holds 6 vertices; its capacity is 5" in str(broken)
    assert path.read_text().splitlines()[-1] == '{"edge": [5, 2], "moves": [[5, 0]]}'
    assert "server 0 holds 6 > 5" in verify(path).problem
    assert pickle.loads(pickle.dumps(broken)).step == 3


def test_pieces_left_apart():
    broken = breach(serving(lambda *_: None), script((0, 2)), 2, 2)
    assert broken.side == "algorithm"
    assert "still apart" in str(broken)


THREE_PAIRS = ((0, 1), (3, 4), (2, 5))  # three pairs do not pack into two servers of 3


@pytest.mark.parametrize("algorithm", [Follow, "greedy", "cheapest"])
@pytest.mark.parametrize("epsilon", [0, 1])
def test_the_adversary_is_blamed_for_its_broken_promise(algorithm, epsilon):
    broken = breach(algorithm, script(*THREE_PAIRS), 2, 3, epsilon=epsilon)
    assert (broken.side, broken.step) == ("adversary", 3)


def test_a_promise_found_broken_late_is_traced_to_its_step():
    edges = [(0, 1), (1, 2), (5, 6), (6, 7), (3, 4), (4, 8), (9, 0), (9, 5)]
    for count in 7, 8:
        broken = breach("greedy", script(*edges[:count]), 2, 5, epsilon=1)
        assert (broken.side, broken.step, len(broken.trace)) == ("adversary", 6, 6)


@pytest.mark.parametrize("edge", [(0, 4), (-1, 0), (0.0, 1), (True, 2), (0, 1, 2), None, "01"])
def test_a_bad_edge_is_the_adversarys_fault(edge):
    broken = breach("greedy", script((0, 1), edge), 2, 2)
    assert (broken.side, broken.step) == ("adversary", 2)


def test_an_adversary_that_never_merges_is_stopped():
    def stuck(board, rng):
        while True:
            yield 0, 1

    assert "never to stop" in str(breach("greedy", stuck, 2, 2))


def test_an_exception_shows_the_users_frames_and_no_others():
    def faulty(board, small, large):
        return 1 / 0

    broken = breach(serving(faulty), script((0, 2)), 2, 2)
    assert "in faulty" in str(broken)
    assert "return 1 / 0" in str(broken)
    assert 'referee.py"' not in str(broken).replace("test_referee", "")
    assert isinstance(broken.__cause__, ZeroDivisionError)


@pytest.mark.parametrize(
    "slip",
    [
        lambda board, small: setattr(small, "size", 0),
        lambda board, small: setattr(small, "server", 1),
        lambda board, small: small.colors.clear(),
        lambda board, small: setattr(board, "capacity", 99),
        lambda board, small: setattr(board, "cost", 0),
        lambda board, small: board.move(small, -1),
        lambda board, small: board.move(small, 1.0),
        lambda board, small: board.move(0, 1),
        lambda board, small: board.move(copy.copy(small), 1),
        lambda board, small: board.piece(-1),
        lambda board, small: exit(0),
    ],
)
def test_slips_that_could_alter_the_count_are_errors(slip):
    def serve(board, small, large):
        slip(board, small)
        board.move(small, large.server)

    assert breach(serving(serve), script((0, 2)), 2, 2, epsilon=1).side == "algorithm"


def test_what_the_board_hands_out_are_copies():
    def vandal(board, small, large):
        board.pieces(0).clear()
        board.pieces(0, size=1).clear()
        board.sizes(0).clear()
        board.move(small, large.server)

    result = duel(serving(vandal), script((0, 2), (1, 3)), 2, 2, epsilon=1)
    assert (result.cost, result.opt.upper) == (2, 2)


def test_a_merged_piece_cannot_be_moved():
    kept = []

    def hoard(board, small, large):
        kept.append(small)
        board.move(kept[0], large.server)

    assert "was merged" in str(breach(serving(hoard), script((0, 1), (2, 3)), 2, 2))


def test_no_moves_before_the_first_edge():
    class Eager(Follow):
        def start(self, board, rng):
            board.move(board.piece(0), 1)

    assert breach(Eager, script((0, 2)), 2, 2, epsilon=1).step == 0


def test_an_adversary_cannot_move():
    def meddle(board, rng):
        yield 0, 1
        board.move(board.piece(0), 1)

    assert breach("greedy", meddle, 2, 2).side == "adversary"


@pytest.mark.parametrize(
    "peek",
    [
        lambda board: board.load(0),
        lambda board: board.pieces(0),
        lambda board: board.sizes(0),
        lambda board: board.piece(0).server,
        lambda board: board.cost,
        lambda board: board.last_moves,
    ],
)
def test_an_oblivious_adversary_cannot_see_placements(peek):
    @oblivious
    def spy(board, rng):
        yield 0, 2
        assert board.piece(0).size == 2
        peek(board)

    assert "cannot see placements" in str(breach("greedy", spy, 2, 2))


def test_no_edge_is_drawn_before_the_last_is_served():
    events = []

    def attack(board, rng):
        for edge in (0, 1), (2, 3):
            events.append("draw")
            yield edge

    duel(serving(lambda *_: events.append("serve")), attack, 2, 2)
    assert events == ["draw", "serve", "draw", "serve"]


def test_streams_are_seeded_independent_and_noticed():
    class Gambler(Follow):
        def start(self, board, rng):
            self.coin = rng.random()

        def report(self):
            return {"coin": self.coin}

    def attack(board, rng):
        yield 0, 1
        return {"coin": rng.random()}

    first, again, other = (duel(Gambler, attack, 2, 2, seed=seed) for seed in (1, 1, 2))
    assert first == again
    reports = [r for game in (first, other) for r in (game.algorithm_report, game.adversary_report)]
    assert len({report["coin"] for report in reports}) == 4
    assert first.saw_coins
    assert not duel(Follow, attack, 2, 2).saw_coins
    assert not duel(Gambler, "planted,away=0", 2, 2).saw_coins


def test_results_are_frozen_and_can_be_pickled():
    result = duel("greedy", "doubling", 3, 16)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.cost = 0
    with pytest.raises(TypeError):
        result.adversary_report["rounds"][0]["cost"] = 0
    assert pickle.loads(pickle.dumps(result)) == result


def test_ratio_conventions():
    def restless(board, small, large):
        board.move(small, 1)
        board.move(large, 1)

    assert duel("greedy", script(), 2, 2).ratio == 1
    assert duel(serving(restless), script((0, 1)), 2, 2, epsilon=1).to_json()["ratio"] == "inf"
    assert duel(Follow, script((0, 2)), 2, 2, epsilon=1).ratio == Fraction(1, 2)


@pytest.mark.parametrize("epsilon", ["0.29", 0.29, "29/100", " 29 / 100", Fraction(29, 100)])
def test_epsilon_is_exact(epsilon):
    assert duel("greedy", script(), 1, 100, epsilon=epsilon).capacity == 129  # floats give 128


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"epsilon": "-1/8"}, "at least 0"),
        ({"epsilon": "1/0"}, "1/8 or 0.125"),
        ({"epsilon": "1e999999999"}, "1/8 or 0.125"),
        ({"epsilon": float("nan")}, "1/8 or 0.125"),
        ({"servers": 0}, "at least 1"),
        ({"k": 2.5}, "whole number"),
        ({"k": 10**12}, "limit of 16,777,216"),
        ({"time_limit": -1}, "time limit"),
        ({"seed": "a"}, "seed"),
        ({"trace": "no/such/folder/t.jsonl"}, "folder does not exist"),
    ],
)
def test_bad_parameters(options, message):
    with pytest.raises(InputError, match=message):
        duel("greedy", script(), **{"servers": 2, "k": 2, **options})


@given(st.integers(0, 5000), st.integers(1, 5000))
def test_a_float_epsilon_is_the_fraction_that_was_typed(slack, k):
    assert Rules.checked(2, k, slack / k).capacity == k + slack


class Repacking(Algorithm):
    def serve(self, board, small, large):
        optimum(board)


@pytest.mark.parametrize("algorithm", ["nearest-initial", Repacking])
def test_a_failure_in_our_own_code_is_no_players_broken_rule(algorithm, monkeypatch):
    def renamed(*_, **__):
        return importlib.import_module("scipy.optimize._no_such_module")

    # The stand-in takes the place of one of our modules, and so gets its name.
    renamed = FunctionType(
        renamed.__code__, {"__name__": "partlab.opt.fit", "importlib": importlib}
    )
    monkeypatch.setattr("partlab.algorithms.nearest_plan.nearest", renamed)
    monkeypatch.setattr("partlab.opt.offline.optimum.nearest", renamed)
    with pytest.raises(PartlabError, match=r"(?s)no player is to blame.*_no_such_module") as raised:
        duel(algorithm, script((0, 37)), 2, 37)
    assert not isinstance(raised.value, RuleBroken)


def test_a_wrong_argument_to_a_helper_is_still_the_players_fault():
    class Careless(Algorithm):
        def serve(self, board, small, large):
            make_room(board, small.vertex, large)

    with pytest.raises(RuleBroken, match="make_room"):
        duel(Careless, script((0, 4)), 2, 4)
