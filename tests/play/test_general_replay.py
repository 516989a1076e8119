"""Files of traffic in the general model, several algorithms at once, and files as adversaries."""

import json
import sys
from fractions import Fraction
from pathlib import Path

import pytest
from helpers import PLAYERS, ROOT, run
from plain_general import ORDERS, Pull, apart

import partlab
from partlab import InputError, OutOfRange, duel, optimum, replay

TRAFFIC = ROOT / "examples" / "traffic.csv"
PAIRS = [("a", "c")] * 9 + [("a", "a"), ("b", "d")]
PROGRAM = f"exec:{sys.executable} {PLAYERS / 'pull_program.py'}"


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_every_request_counts_and_opt_is_found_once(monkeypatch):
    found = replay(["stay", Pull], iter(PAIRS), 2, 2, epsilon="1/2", alpha=2)
    stay, pull = found.results
    assert (stay.cost, stay.saving, stay.input.skipped) == (10, 0, 0)
    assert (pull.remote, pull.moved, pull.saving) == (2, 1, Fraction(3, 5))
    assert found.best is pull
    assert pull.opt is stay.opt
    assert pull.opt.upper == optimum(PAIRS, 2, 2, alpha=2).upper == 5
    assert [row["saving"] for row in found.rows()] == [0, 0.6]
    assert "60.0%" in found._repr_html_()
    assert replay("stay", PAIRS, 2, 2, alpha=2, requests=4).cost == 4


def test_several_algorithms_play_the_learning_model_as_each_does_alone():
    names = ["greedy", "homing-randomized"]
    together = replay(names, TRAFFIC, seed=3)
    assert together.to_json()["results"] == [replay(n, TRAFFIC, seed=3).to_json() for n in names]
    assert "--alpha" in together._repr_html_()
    assert [line.get_ydata()[-1] for line in together.plot().figure.axes[0].lines[:2]] == [
        result.cost for result in together.results
    ]


@pytest.mark.parametrize(
    "labels",
    [
        ["a", "b", "c", "d"],
        ["=1+1", "#x", "two, words", 'a "b"'],
        ["total", "server", "-x", "é"],
        [0, 1, 2, 3],
        [-7, 10, 20, 30],
    ],
)
def test_the_final_placement_is_read_back(labels):
    a, b, c, d = labels
    pairs = [(a, b), (c, d), (a, c), (b, d), (d, a), (a, c)]
    game = replay(Pull, pairs, 2, 2, epsilon="1/2", alpha=1, final_placement="end.csv")
    vertex = {label: v for v, label in enumerate(game.input.labels or labels)}
    where = {label: game.trace.final_placement()[vertex[label]] for label in labels}
    again = replay("stay", pairs, alpha=1, placement="end.csv")
    assert again.cost == sum(where[u] != where[v] for u, v in pairs)
    assert again.k == 3
    assert '\n"=' not in Path("end.csv").read_text()


def test_a_placement_that_has_lost_its_servers_is_refused():
    Path("end.csv").write_text("a\nb\nc\nd\n")
    with pytest.raises(InputError, match="lists only labels"):
        replay("stay", PAIRS, alpha=1, placement="end.csv")


def test_the_final_placement_of_the_learning_model_keeps_each_piece_together():
    game = replay("greedy", TRAFFIC, final_placement="end.csv")
    where = game.trace.final_placement()
    assert all(where[u] == where[v] for u, v in game.trace.edges())
    assert len(Path("end.csv").read_text().splitlines()) == 1 + game.input.vertices


def test_outputs_are_checked_before_the_work():
    Path("mine.csv").write_text("a,b\n")
    for options, words in [
        ({"final_placement": "mine.csv"}, "is not a placement"),
        ({"trace": "t.jsonl"}, "one algorithm for --trace"),
        ({"plot": "cost.jpg"}, "png"),
    ]:
        with pytest.raises(InputError, match=words):
            replay(["stay", "stay"], TRAFFIC, alpha=1, **options)
    with pytest.raises(OutOfRange, match="phases,inner=greedy"):
        replay(["stay", "greedy"], "no such file", alpha=1)


@pytest.mark.parametrize(("algorithm", "alpha"), [("greedy", None), (Pull, 2)])
def test_a_file_in_an_adversarys_place_gives_the_game_of_replay(algorithm, alpha):
    game = {"servers": 4, "k": 5, "epsilon": "1/2", "alpha": alpha}
    played = replay(algorithm, TRAFFIC, **game)
    for spec in TRAFFIC, f"{TRAFFIC},columns=source+target":
        found = duel(algorithm, spec, **game)
        assert (found.trace.log, found.opt) == (played.trace.log, played.opt)
        assert "read columns 2 (source) and 3 (target)" in found.adversary_report["input"]
    with pytest.raises(InputError, match="do not fit"):
        duel(algorithm, TRAFFIC, 2, 2, alpha=alpha)


def test_the_command_prints_one_table_or_one_object():
    done = run("replay", "stay", "affinity", TRAFFIC, "--alpha", 2, "--plot", "c.pdf", cwd=".")
    assert "algorithm remote moves cost saving" in " ".join(done.stdout.split())
    assert Path("c.pdf").read_bytes().startswith(b"%PDF")
    found = json.loads(run("replay", "stay", TRAFFIC, "--alpha", 2, "--json").stdout)
    assert (found["model"], found["alpha"], found["order"]) == ("general", 2, "pay-first")
    assert found["cost"] == found["remote"] == found["stay_cost"]
    assert "merges" not in found


@pytest.mark.parametrize("order", ORDERS)
def test_programs_play_the_games_of_their_python_twins(order):
    game = {"servers": 2, "k": 3, "epsilon": "1/3", "alpha": 2, "order": order, "requests": 12}
    expected = duel(Pull, apart, **game)
    assert expected.moved
    assert duel(PROGRAM, PROGRAM, **game).trace.log == expected.trace.log
    with pytest.raises(OutOfRange, match="plays only the learning model"):
        duel(f"{PROGRAM} old", apart, **game)


def test_new_writes_players_of_the_general_model():
    players = [str(partlab.new(side, f"my_{side}", alpha=1)) for side in ("algorithm", "adversary")]
    for servers, k in (1, 1), (2, 1), (3, 4):
        game = duel(*players, servers, k, alpha=2, requests=200, time_limit=0)
        assert bool(game.moved) == (k > 1)


def test_each_model_lists_its_own_players():
    learning, general = ({p.name for p in partlab.plugins(m)} for m in ("learning", "general"))
    assert {p.name for p in partlab.plugins()} == learning
    assert ("stay" in general, "stay" in learning, "greedy" in general) == (True, False, False)
    assert "stay" in run("list").stdout
