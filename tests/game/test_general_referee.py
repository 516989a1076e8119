"""The general model's rules: what is charged, what is refused, and who is blamed."""

import pytest
from hypothesis import given
from plain_general import Pull, Shuffle, apart, general_games, plain_cost

from partlab import GeneralAlgorithm, InputError, OutOfRange, RuleBroken, duel, oblivious


def listed(*requests):
    return lambda board, rng: list(requests)


@given(general_games())
def test_the_cost_is_that_of_the_placements_that_the_adversary_saw(case):
    game, requests = case
    seen, answers = [], []

    def watching(board, rng):
        for request in [*requests, None]:
            seen.append([board.server(v) for v in range(board.servers * board.k)])
            answers.append({move.vertex: move.target for move in board.last_moves})
            if request:
                yield request

    result = duel(Shuffle, watching, **game)
    assert result.cost == plain_cost(seen, requests, game["alpha"], game["order"])
    assert result.cost == result.remote + game["alpha"] * result.moved
    assert result.trace.final_placement() == seen[-1]
    for before, after, moves in zip(seen, seen[1:], answers[1:], strict=False):
        assert moves == {v: server for v, server in enumerate(after) if server != before[v]}


def test_the_order_decides_whether_a_move_saves_its_request():
    game = Pull, listed((0, 2)), 2, 2
    assert duel(*game, epsilon="1/2", alpha=2).cost == 3
    assert duel(*game, epsilon="1/2", alpha=2, order="move-first").cost == 2


def test_an_overload_is_the_algorithms_fault_and_the_trace_ends_with_it():
    class Follow(GeneralAlgorithm):
        def serve(self, board, u, v):
            board.move(u, board.server(v))

    with pytest.raises(RuleBroken, match="server 1 holds 4 vertices; its capacity is 3") as raised:
        duel(Follow, listed((0, 2), (0, 0), (1, 2), (0, 1)), 2, 2, epsilon="1/2", alpha=1)
    broken = raised.value
    assert (broken.side, broken.step, broken.server, len(broken.trace)) == ("algorithm", 3, 1, 3)


@pytest.mark.parametrize(
    ("adversary", "words"),
    [
        (listed((0, 4)), "there is no vertex 4"),
        (listed((0, 1, 2)), "a pair of vertices"),
        (lambda board, rng: [(board.piece(0).vertex, 1)], "repeat,inner=SPEC"),
        (lambda board, rng: board.move(0, 1), "no attribute 'move'"),
        (oblivious(lambda board, rng: [(board.server(0), 1)]), "cannot see placements"),
        (oblivious(lambda board, rng: [(board.vertices(0)[0], 1)]), "cannot see placements"),
        (oblivious(lambda board, rng: [(board.cost, 1)]), "cannot see placements"),
    ],
)
def test_an_adversarys_foul_is_named(adversary, words):
    with pytest.raises(RuleBroken, match=words) as raised:
        duel("stay", adversary, 2, 2, alpha=1)
    assert raised.value.side == "adversary"


def test_an_algorithm_moves_only_while_it_serves_and_cannot_see_the_end():
    class Early(Pull):
        def start(self, board, rng):
            assert not hasattr(board, "requests")
            board.move(0, 1)

    with pytest.raises(RuleBroken, match="only while serve"):
        duel(Early, apart, 2, 2, alpha=1)


def test_an_endless_adversary_is_stopped_and_the_result_says_where():
    result = duel("stay", apart, 2, 20, alpha=2, time_limit=0)
    assert result.requests == 10 * 20 * 40 * 2
    assert "16,000 requests, the default" in result.warnings[0]
    assert "a longer game may give any higher ratio" in result.warnings[1]
    result = duel("stay", apart, 2, 2, alpha=1, requests=7)
    assert (result.requests, result.warnings) == (7, ())
    long = listed(*[(0, 1)] * 10_001)
    assert duel("stay", long, 2, 2, alpha=1, time_limit=0).requests == 10_001


def offering(schedule):
    def attack(board, rng):
        yield from [(0, 40)] * board.requests
        return {"schedule": schedule, "said": 1}

    return attack


@pytest.mark.parametrize(("order", "cost"), [("pay-first", 5), ("move-first", 4)])
def test_an_adversarys_schedule_is_recounted_and_bounds_opt(order, cost):
    attack = offering([(1, 0, 1), (1, 41, 0), (99, 5, 1)])
    result = duel("stay", attack, 2, 40, alpha=2, order=order, requests=20, time_limit=0)
    assert dict(result.adversary_report) == {"said": 1, "cost_of_its_schedule": cost}
    assert result.opt.lower <= result.opt.upper == cost


@pytest.mark.parametrize(
    ("schedule", "words"),
    [
        ([(1, 0, 1)], "41 vertices on server 1"),
        ([(0, 0, 1)], "count from 1"),
        ([(1, 0)], "step, vertex, server"),
        (3, "a list of"),
    ],
)
def test_a_wrong_schedule_is_the_adversarys_fault(schedule, words):
    with pytest.raises(RuleBroken, match=words) as raised:
        duel("stay", offering(schedule), 2, 40, epsilon=1, alpha=2, requests=20)
    assert raised.value.side == "adversary"


@pytest.mark.parametrize(
    ("algorithm", "adversary", "alpha", "words"),
    [
        ("homing", apart, 1, "phases,inner=homing"),
        ("stay", "tug,m=2", 1, "repeat,inner=tug,m=2"),
        ("stay", "tug", None, "add --alpha"),
        (Pull, "tug", None, "add --alpha"),
    ],
)
def test_a_player_of_the_other_model_is_refused_with_the_way_out(
    algorithm, adversary, alpha, words
):
    with pytest.raises(OutOfRange, match=words):
        duel(algorithm, adversary, 2, 8, alpha=alpha)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"alpha": 0}, "at least 1"),
        ({"alpha": 1.5}, "whole number"),
        ({"alpha": 10**7}, "at most"),
        ({"alpha": 1, "order": "first"}, "pay-first or move-first"),
        ({"alpha": 1, "requests": 10**9}, "at most 100,000,000"),
        ({"requests": 5}, "add --alpha"),
    ],
)
def test_bad_parameters_are_refused(options, words):
    with pytest.raises(InputError, match=words):
        duel("stay", apart, 2, 2, **options)
