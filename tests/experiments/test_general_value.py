import json
import signal
from fractions import Fraction
from itertools import combinations, product

import pytest
from plain_general_value import PlainGame
from typer.testing import CliRunner

from partlab import InputError, OutOfRange, bounds, duel, solve, verify
from partlab.cli.app import app
from partlab.experiments.proofs.general_bounds import SOLVED, STRATEGIES
from partlab.opt.general.value import search

ORDERS = "pay-first", "move-first"
RING = [(v, (v + 1) % 6) for v in range(6)]


def game(servers, k, capacity, alpha, order):
    epsilon = Fraction(capacity - k, k)
    return {"servers": servers, "k": k, "epsilon": epsilon, "alpha": alpha, "order": order}


def command(line):
    return CliRunner().invoke(app, line.split())


@pytest.mark.parametrize(
    ("sizes", "graph"),
    [
        *(((2, 2, *rest), None) for rest in product((2, 3), (1, 2), ORDERS)),
        *(((2, 3, 3, 1, order), RING[:3]) for order in ORDERS),
        ((2, 2, 2, 2, "move-first"), [(0, 1), (0, 2), (0, 3), (1, 2)]),
        ((3, 2, 2, 1, "pay-first"), RING),
    ],
    ids=str,
)
def test_a_plain_solver_agrees(sizes, graph):
    value = solve(**game(*sizes), graph=graph).value
    plain = PlainGame(*sizes, graph or list(combinations(range(sizes[0] * sizes[1]), 2)))
    assert plain.allows(value)
    assert not plain.allows(value - Fraction(1, 30))


@pytest.mark.parametrize(("sizes", "order"), list(product(SOLVED, ORDERS)), ids=str)
def test_each_value_that_bounds_gives_is_solved_anew(sizes, order):
    known = bounds(**game(*sizes, order)).deterministic
    assert known.lower == solve(**game(*sizes, order)).value == known.upper


@pytest.mark.parametrize("path", sorted(STRATEGIES.glob("*.gz")), ids=lambda path: path.name)
def test_each_strategy_that_we_ship_is_accepted_and_used(path):
    found = verify(path)
    sizes = game(found.servers, found.k, found.capacity, found.alpha, found.order)
    assert bounds(**sizes).deterministic.lower == found.value > found.k


def test_bounds_cites_what_it_does_not_prove():
    assert bounds(8, 16, alpha=5).to_json()["deterministic"]["upper"] is None
    assert "none is known" in command("bounds -l 8 -k 16 --alpha 5").output
    assert "the ceiling is cited" in command("bounds -l 8 -k 2 --alpha 5").output
    roomy = bounds(8, 16, epsilon=2, alpha=5, order="move-first")
    assert (roomy.deterministic.lower, roomy.deterministic.upper) == (16, 2 * 16 * 7 * 4)
    assert roomy.randomized.lower == 1
    assert bounds(8, 16, epsilon=2, alpha=5).deterministic.upper is None
    assert bounds(2, 16, epsilon=1, alpha=5).deterministic.lower == 1
    slack = bounds(3, 2, epsilon="1/2", alpha=1, order="move-first").deterministic
    assert (slack.lower, slack.upper) == (2, Fraction(8, 3))


@pytest.mark.parametrize(("servers", "k", "epsilon"), [(1, 500, 0), (500, 1, 0), (3, 50, 2)])
def test_a_trivial_game_has_the_value_one_at_any_size(servers, k, epsilon, tmp_path):
    found = solve(servers, k, epsilon=epsilon, alpha=999, certificate=tmp_path / "c")
    checked = verify(tmp_path / "c")
    assert found.value == checked.value == checked.upper == 1


def test_a_graph_is_a_name_a_file_or_pairs_and_limits_what_is_claimed(tmp_path):
    (path := tmp_path / "ring.txt").write_text("".join(f"{u} {v}\n" for u, v in RING))
    found, *others = (solve(3, 2, alpha=1, graph=graph) for graph in ("ring", path, RING))
    assert others == [found, found]
    assert found.to_json()["without_graph"] == {"lower": "10/3", "upper": None}
    assert str(found) == "10/3 (exact), on this graph only"
    assert solve(2, 2, alpha=1, graph="complete") == solve(2, 2, alpha=1)
    assert solve(4, 2, alpha=1, graph=[(0, 7)], certificate=tmp_path / "c").value == 1
    assert verify(tmp_path / "c").upper_on_graph == 1


def test_with_no_time_there_is_no_upper_end(tmp_path):
    done = command(f"solve -l 3 -k 2 --alpha 1 --time-limit 0 --json --certificate {tmp_path}/c")
    wanted = {"value": None, "lower": "1", "upper": None, "model": "general", "order": "pay-first"}
    assert json.loads(done.stdout).items() >= wanted.items()
    assert "none above 1" in command(f"verify {tmp_path}/c").output


def test_ctrl_c_leaves_a_certificate_of_the_bounds_so_far(tmp_path):
    def press(text, *_):
        if "at least 3" in text:
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt, match="at least 3, with no finite upper end yet"):
        solve(3, 2, alpha=1, certificate=tmp_path / "c", progress=press)
    assert (verify(tmp_path / "c").value, verify(tmp_path / "c").upper) == (3, None)


@pytest.mark.parametrize("order", ORDERS)
def test_at_the_cap_on_memory_part_of_the_list_gives_a_lower_bound(order, monkeypatch, tmp_path):
    value = solve(2, 3, alpha=1, order=order).value
    monkeypatch.setattr(search, "MOST_WORK_FUNCTIONS", 150)
    found = solve(2, 3, alpha=1, order=order, certificate=tmp_path / "c")
    assert (found.upper, found.stopped_by) == (None, "the cap on memory")
    assert 1 < verify(tmp_path / "c").value == found.lower <= value


@pytest.mark.parametrize(
    ("line", "fix"),
    [
        ("solve -l 4 -k 2 --alpha 1", "add --graph ring"),
        ("solve -l 3 -k 2 --alpha 2", "add --graph ring"),
        ("solve -l 64 -k 64 --alpha 1 --graph complete", "Lower -l"),
        ("solve -l 5 -k 2 --alpha 1 --graph ring", "300 placements"),
        ("solve -l 2 -k 2 --alpha 51", "α = 50"),
        ("solve -l 2 -k 2 --alpha 1 --randomized", "leave out --randomized"),
        ("solve -l 2 -k 2 --graph ring", "add --alpha"),
        ("solve -l 2 -k 2 --alpha 1 --graph rung", "ring, star, complete or an existing file"),
        ("prove doubling -l 2 -k 2 --alpha 1", "does not serve the general model"),
    ],
)
def test_a_refusal_names_the_fix(line, fix):
    done = command(line)
    assert (done.exit_code, fix in done.output) == (2, True)


@pytest.mark.parametrize("graph", [[], [(1, 1)], RING, 7, [(0, 1, 2, 3)]], ids=str)
def test_a_bad_graph_is_refused(graph):
    with pytest.raises(InputError):
        solve(2, 2, alpha=1, graph=graph)


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("sizes", [(2, 2, 2, 2), (2, 2, 3, 1), (2, 3, 3, 1)], ids=str)
def test_the_two_best_players_come_near_the_value(sizes, order):
    rules = game(*sizes, order)
    played = duel("optimal-algorithm", "optimal-adversary", **rules, requests=1500)
    assert played.opt.lower == played.opt.upper
    assert played.ratio == pytest.approx(solve(**rules).value, rel=0.02)


@pytest.mark.parametrize("order", ORDERS)
def test_each_best_player_holds_the_value_against_others(order):
    def noise(board, rng):
        while True:
            yield rng.randrange(6), rng.randrange(6)

    rules = game(2, 3, 3, 1, order) | {"requests": 1500}
    value = bounds(2, 3, alpha=1, order=order).deterministic.lower
    for adversary in noise, "ring":
        assert duel("optimal-algorithm", adversary, **rules).ratio <= 1.02 * value
    for algorithm in "stay", "affinity":
        assert duel(algorithm, "optimal-adversary", **rules).ratio >= 0.98 * value


def test_the_best_players_say_where_they_stop():
    with pytest.raises(OutOfRange, match="large=true"):
        duel("optimal-algorithm", "optimal-adversary", 2, 3, alpha=2)
    with pytest.raises(OutOfRange, match="nothing to force"):
        duel("stay", "optimal-adversary", 4, 1, alpha=2)
    edges = [(0, 5), (1, 4), (2, 5)] * 9
    assert duel("optimal-algorithm", lambda *_: edges, 2, 3, epsilon=1, alpha=2).cost == 1 + 2 * 3
