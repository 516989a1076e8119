"""`curve`, from the command line and from Python."""

import json
import shlex
from pathlib import Path

import pytest
from helpers import run

import partlab
from partlab import Algorithm, InputError, curve, duel, make_room, with_options

LINEAR = {"servers": 2, "k": "16..128", "adversaries": "seed-swap,m=1", "jobs": 1}


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def in_a_cell(serve):
    """A class that no other process can import."""

    class Cell(Algorithm):
        def __init__(self, share: float = 0.5):
            self.share = share

    Cell.serve = serve
    return Cell


def follow(self, board, small, large):
    make_room(board, small, large)


def toss(self, board, small, large):
    make_room(board, *((small, large) if self.rng.random() < self.share else (large, small)))


def legend(picture):
    return {text.get_text().strip() for text in picture.figure.legends[0].get_texts()}


def test_the_command_searches_judges_and_resumes(tmp_path):
    sizes = "curve", "greedy", "-l", 2, "-k", "3..24", "--jobs", 1
    done = run(*sizes, "--at-least", "log(k)", "--json", cwd=tmp_path)
    (found,) = json.loads(done.stdout)["curves"]
    assert done.returncode == (found["verdict"] == "fails")
    assert [point["k"] for point in found["points"]] == [3, 6, 12, 24]
    for point in found["points"]:
        _, _, *players = shlex.split(point["command"])[:4]
        assert point["ratio"] == pytest.approx(duel(*players, 2, point["k"]).ratio)
    assert found["points"][1]["ratio"] == pytest.approx(
        partlab.score("greedy", 2, 6).scores[0].worst
    )

    stages = []
    again = curve(
        "greedy", 2, "3..24", out="results-curve", progress=lambda *s: stages.append(s[0])
    )
    assert (again.verdict, again.study.played, stages) == (None, 0, ["writing the report"])
    assert [row["ratio"] for row in again.rows()] == [p["ratio"] for p in found["points"]]


def test_a_law_that_fails_and_the_report_of_its_folder(tmp_path):
    words = "greedy", "-l", 2, "-k", "16..128", "--adversary", "seed-swap,m=1", "--jobs", 1
    done = run("curve", *words, "--at-most", "log(k)", "--out", "out", cwd=tmp_path)
    assert (done.returncode, "verdict: fails" in done.stdout) == (1, True)
    assert Path("out/figures/curve.png").read_bytes().startswith(b"\x89PNG")
    assert Path("out/figures/curve.pdf").read_bytes().startswith(b"%PDF")
    reported = run("report", "out", cwd=tmp_path)
    assert reported.returncode == 1
    assert done.stdout.partition("verdict:")[0] in reported.stdout

    wider = curve("greedy", **LINEAR | {"k": "16..256"}, like="k", out="out")
    assert (wider.verdict, wider.study.played) == ("holds", 1)
    assert wider.plot().figure.axes[0].get_yscale() == "log"
    assert "fit to k" in legend(wider.plot())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"like": "l log k"}, "does not parse"),
        ({"like": "l/epsilon"}, "does not depend on k"),
        ({"like": "k - 32"}, "is -16 at ℓ = 2, k = 16"),
        ({"like": "k/epsilon", "epsilon": 0}, "not finite"),
        ({"like": "1/k"}, "falls as k grows"),
        ({"like": "k", "at_most": "k"}, "only one of"),
        ({"seeds": 1}, "at least 2"),
        ({"time_limit": 5}, "--time-limit is for the search"),
        ({"adversaries": "nobody"}, "no adversary"),
    ],
)
def test_bad_input_is_refused_before_any_game(options, message):
    with pytest.raises(InputError, match=message):
        curve("greedy", **LINEAR | options, out="out")
    assert not Path("out").exists()


def test_the_shape_does_not_depend_on_the_law():
    bent, bare = (curve(in_a_cell(follow), **LINEAR, at_most=law) for law in ("log(log(k))", None))
    assert [row["ratio"] for row in bare.rows()] == [15, 31, 63, 127]
    assert bare.verdict is None
    assert bare.curves[0].shape.startswith("about linear in k: its exponent is 1.00 [1.00, 1.00]")
    assert bent.curves[0].shape == bare.curves[0].shape
    assert "on the law's scale" in bent.curves[0].reason
    assert bent.figure.read_bytes() != bare.figure.read_bytes()


def test_a_curve_over_servers_leaves_out_what_is_refused():
    found = curve("greedy", "2..8", 16, adversaries="doubling", at_least="l", jobs=1)
    assert [row["servers"] for row in found.rows()] == [4, 8]
    assert "doubling needs ℓ ≥ 3" in found.notes[0]
    assert (found.verdict, found.study.ok) == ("inconclusive", True)
    assert "more points are needed" in str(found)


def test_a_curve_over_epsilon_has_its_floor_and_ceiling():
    found = curve("majority-vote", 2, 32, epsilon="1/4..1/32", adversaries="chase", like="1/ε")
    rows = found.rows()
    assert [row["epsilon"] for row in rows] == [1 / 4, 1 / 8, 1 / 16, 1 / 32]
    assert all(0 < row["floor"] <= row["ratio"] <= row["ceiling"] for row in rows)
    drawn = [list(line.get_ydata()) for line in found.plot().figure.axes[0].lines]
    assert all([row[key] for row in rows] in drawn for key in ("ratio", "floor", "ceiling"))
    assert found.verdict == "inconclusive"
    assert "wider range" in found.curves[0].advice
    assert "<img" in found._repr_html_()


def test_seeds_are_chosen_for_coins_and_edges_that_saw_them_are_frozen():
    player = with_options(in_a_cell(toss), share=0.99)
    found = curve([player, "greedy"], 3, "8,9", adversaries="doubling", jobs=1)
    random, _, fixed, _ = found.rows()
    assert (fixed["games"], fixed["ratio_is"]) == (1, "exact")
    assert (random["algorithm"], random["games"] >= 30) == ("Cell share=0.99", True)
    assert not any(row["saw_coins"] for row in found.study.rows() if row["frozen_at"] == 0)
    first = int(random["command"].partition("--seed ")[2].split()[0])
    mean = partlab.expected_ratio(
        player, "doubling", 3, 8, seed=first, seeds=random["games"], freeze=0
    )
    assert random["ratio"] == pytest.approx(mean.expected_ratio)


def test_noisy_seeds_get_the_advice_to_play_more():
    found = curve(in_a_cell(toss), 2, "4..128", adversaries="planted", like="k", seeds=2)
    assert {row["games"] for row in found.rows()} == {2}
    assert "try --seeds 8" in found.curves[0].advice


def test_an_illegal_algorithm_gets_no_verdict_but_the_reason():
    found = curve(in_a_cell(lambda *_: None), **LINEAR, at_most="k")
    assert (found.verdict, found.study.ok, found.rows()) == ("inconclusive", False, [])
    assert "broke a rule" in str(found)


def test_a_dask_cluster_gives_the_same_curve():
    from distributed import LocalCluster

    options = {"n_workers": 1, "processes": False, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(host="127.0.0.1", protocol="tcp", **options) as cluster:
        found = curve("greedy", 2, "2,3", scheduler=cluster.scheduler_address)
    worst = [partlab.score("greedy", 2, k).scores[0].worst for k in (2, 3)]
    assert [row["ratio"] for row in found.rows()] == pytest.approx(worst)


def test_a_sweep_over_epsilon_gets_its_figure():
    grid = {"algorithms": ["greedy"], "adversaries": ["chase"], "servers": [2], "k": [16]}
    study = partlab.sweep(grid | {"epsilon": ["0", "1/4", "1/8"]}, "out", jobs=1)
    assert sorted(row["epsilon_value"] for row in study.rows()) == [0, 1 / 8, 1 / 4]
    assert Path("out/figures/curve-1.pdf").exists()
    line = study.plot().figure.axes[0].lines[0]
    ratios = [duel("greedy", "chase", 2, 16, epsilon=e).ratio for e in ("1/4", "1/8")]
    assert (list(line.get_xdata()), list(line.get_ydata())) == ([4, 8], pytest.approx(ratios))


def test_rows_of_scores_and_means_hold_numbers_and_the_options():
    player = with_options(in_a_cell(toss), share=0.25)
    mean = partlab.expected_ratio(player, "chase", 2, 4, seeds=3)
    for rows in mean.rows(), partlab.score(player, 2, 2).rows():
        assert {(row["algorithm"], row["epsilon"]) for row in rows} == {("Cell,share=0.25", 0.125)}
        assert {type(row["ratio"]) for row in rows} == {float}
    cost, opt = (sum(row[key] for row in mean.rows()) for key in ("cost", "opt"))
    assert cost / opt == pytest.approx(mean.expected_ratio)
    with pytest.raises(InputError, match="no option 'shore'"):
        with_options(in_a_cell(toss), shore=1)
