"""The built-in adversaries of the general model."""

from fractions import Fraction

import pytest

from partlab import GeneralAlgorithm, OutOfRange, RuleBroken, duel
from partlab.adversary.floors import pivot_cost
from partlab.adversary.general.ring import ring_floor

ORDERS = ["pay-first", "move-first"]


class Dodge(GeneralAlgorithm):
    """Swaps the two ends together at once, with no regard for what that splits."""

    def serve(self, board, u, v):
        if board.server(u) != board.server(v) and board.k > 1:
            other = self.rng.choice([w for w in board.vertices(board.server(v)) if w != v])
            board.move(other, board.server(u))
            board.move(u, board.server(v))


def game(algorithm, adversary, servers, k, **rules):
    return duel(algorithm, adversary, servers, k, **({"alpha": 2, "time_limit": 0} | rules))


@pytest.mark.parametrize("alpha", [1, 4, 16])
def test_on_trickle_affinity_pays_for_ever_and_crep_and_opt_do_not(alpha):
    def games(algorithm):
        rules = {"epsilon": "5/4", "alpha": alpha}
        return [game(algorithm, "trickle", 3, 4, requests=17 * n, **rules) for n in (100, 200)]

    short, long = games("affinity")
    assert long.cost - short.cost == 100
    assert long.opt.upper <= 4 * alpha + 1
    assert len({result.cost for result in games("crep")}) == 1


def test_trickle_names_its_range():
    with pytest.raises(OutOfRange, match="valid: -l 2 -k 4"):
        game("stay", "trickle", 1, 3)
    with pytest.raises(OutOfRange, match="gap=0"):
        game("stay", "trickle,gap=-1", 2, 4)


def own_cost(result):
    return result.adversary_report["cost_of_its_schedule"]


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("algorithm", ["stay", "crep", "affinity", "phases"])
def test_ring_forces_nine_tenths_of_k(algorithm, order):
    result = game(algorithm, "ring", 4, 8, epsilon="9/8", alpha=4, order=order)
    floor = ring_floor(result.trace.rules, result.requests)
    assert Fraction(result.cost, result.opt.upper) >= floor >= Fraction(9, 10) * 8


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("requests", [1, 7, 300])
@pytest.mark.parametrize(("servers", "k"), [(2, 1), (3, 1), (2, 2), (4, 2), (2, 5), (3, 4)])
def test_no_game_is_below_the_floor_of_ring(servers, k, requests, order):
    for algorithm in ["stay", "affinity", "phases", Dodge] + ["rematch"] * (k == 2):
        for alpha in 1, 3:
            rules = {"alpha": alpha, "order": order, "requests": requests, "epsilon": "1/2"}
            result = game(algorithm, "ring", servers, k, **rules)
            assert result.cost >= result.requests == requests
            assert own_cost(result) * ring_floor(result.trace.rules, requests) <= requests


@pytest.mark.parametrize(("servers", "k", "epsilon"), [(1, 4, 0), (1, 1, 3), (2, 4, 1), (3, 3, 5)])
def test_each_fix_that_ring_names_is_accepted(servers, k, epsilon):
    with pytest.raises(OutOfRange) as raised:
        game("stay", "ring", servers, k, epsilon=epsilon)
    for fix in str(raised.value).partition("valid: ")[2].split(" or "):
        words = fix.split()
        flags = {"-l": servers, "--epsilon": epsilon} | dict(
            zip(words[::2], words[1::2], strict=True)
        )
        rules = {"epsilon": flags["--epsilon"], "requests": 5}
        assert game("stay", "ring", int(flags["-l"]), k, **rules).cost == 5


@pytest.mark.parametrize("order", ORDERS)
def test_without_noise_the_schedule_of_drift_pays_little_but_moves(order):
    result = game("stay", "drift,noise=0,period=100", 4, 6, order=order, requests=2000)
    swaps = 2000 // 100
    first_requests = swaps if order == "pay-first" else 0
    assert own_cost(result) <= 2 * (24 + 2 * swaps) + first_requests < result.cost


def test_drift_depends_on_its_seed_and_options_alone():
    def edges(algorithm, spec="drift", **rules):
        return list(game(algorithm, spec, 4, 4, requests=500, **rules).trace.edges())

    assert edges("stay") == edges("affinity", alpha=5) != edges("stay", seed=1)
    assert len(set(edges("stay", "drift,noise=0,period=500"))) <= 16 * 3
    assert len(set(edges("stay", "drift,noise=1,period=500"))) > 16 * 3
    assert game("stay", "drift", 1, 1, requests=300).cost == 0
    with pytest.raises(OutOfRange, match="period=1,noise=1"):
        edges("stay", "drift,period=0,noise=2")


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("algorithm", ["phases", "phases,inner=greedy"])
def test_repeat_carries_the_bound_of_pivot_over(algorithm, order):
    result = game(algorithm, "repeat,inner=pivot", 3, 4, epsilon=0, order=order, requests=10**5)
    assert result.requests < 10**5
    assert result.moved >= pivot_cost(result.trace.rules)
    assert own_cost(result) <= 2 * 4 + 1


def test_repeat_plays_the_edges_of_an_oblivious_adversary_until_they_are_together():
    learning = duel("greedy", "planted", 3, 4, seed=3, time_limit=0)
    result = game("phases", "repeat,inner=planted", 3, 4, seed=3)
    edges, where = list(dict.fromkeys(result.trace.edges())), result.trace.final_placement()
    assert edges == list(learning.trace.edges())
    assert all(where[u] == where[v] for u, v in edges)


def test_repeat_stops_with_the_game_and_still_hands_in_a_schedule():
    result = game("stay", "repeat", 3, 8, requests=500)
    assert result.requests == 500
    assert own_cost(result) < result.cost


@pytest.mark.parametrize(
    ("edges", "told"),
    [
        ("(0, 1), (1, 2), (2, 3)", "piece of 4"),
        ("(0, 1), (4, 5), (2, 3)", "pack"),
        ("(0, 9),", "9"),
    ],
)
def test_a_faulty_inner_adversary_is_blamed(tmp_path, edges, told):
    (tmp_path / "rule.py").write_text(f"EDGES = {edges}")
    (tmp_path / "mine.py").write_text(
        "def attack(board, rng):\n    import rule\n    yield from rule.EDGES"
    )
    with pytest.raises(RuleBroken, match=f"inner adversary .*mine.py broke .*{told}") as raised:
        game("stay", f"repeat,inner={tmp_path / 'mine.py'}", 2, 3, requests=50)
    assert raised.value.side == "adversary"
