"""Sweeps and means in the general model."""

import shlex
import shutil
from pathlib import Path

import pytest
from helpers import ROOT, SAMPLES

from partlab import InputError, attack, duel, expected_ratio, report, score, sweep

GRID = """
algorithms = ["stay", "affinity", "greedy"]
adversaries = ["traffic.csv"]
servers = 4
k = 4
epsilon = ["0", "1"]
alpha = [1, 3]
order = "move-first"
time_limit = 2
"""


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_sweep_over_alpha_and_a_file_needs_no_script():
    Path("grids").mkdir()
    Path("grids/grid.toml").write_text(GRID)
    file = Path(shutil.copy(ROOT / "examples" / "traffic.csv", "grids"))
    study = sweep("grids/grid.toml", "out", jobs=1)
    rows = study.rows()
    assert len(rows) == 8
    for row in rows:
        sizes = {key: row[key] for key in ("servers", "k", "epsilon", "alpha", "order")}
        game = duel(row["algorithm"], file, **sizes, time_limit=0).to_row()
        keys = "model", "requests", "remote", "moved", "cost"
        assert [row[key] for key in keys] == [game[key] for key in keys]
    assert "--alpha 1 --order move-first" in shlex.join(shlex.split(study._runs[0].job.command))
    assert f",{rows[0]['cost']}," in Path("out/tables/costs.csv").read_text()
    assert "phases,inner=greedy" in Path("out/tables/skipped.csv").read_text()
    assert "cost of a move, α" in [axes.get_xlabel() for axes in study.plot().figure.axes]

    file.write_text("a b\n")
    Path("grids/grid.toml").write_text(GRID.replace("[1, 3]", "1").replace('"0", ', ""))
    assert [row["requests"] for row in sweep("grids/grid.toml", "out", jobs=1).rows()] == [1, 1]


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({"alpha": [0]}, "in 'alpha'"),
        ({"alpha": 1, "order": "x"}, "in 'order'"),
        ({"requests": 5}, "alpha"),
    ],
)
def test_a_bad_grid_is_refused(more, words):
    with pytest.raises(InputError, match=words):
        sweep({"algorithms": "stay", "adversaries": "ring", "servers": 2, "k": 2, **more}, "out")


def test_the_version_3_store_opens_whole():
    Path("out").mkdir()
    shutil.copy(SAMPLES / "store-v3.sqlite", "out/results.sqlite")
    rows = report("out").rows()
    found = [(r["algorithm"], r["alpha"], r["order"], r["requests"], r["cost"]) for r in rows]
    assert found == [("stay", alpha, "pay-first", 40, 40) for alpha in (1, 2)]


def test_a_score_marks_a_ratio_that_only_measures_the_length_of_the_game():
    found = (
        score("rematch", 2, 2, alpha=1, requests=200),
        score("stay", 2, 2, alpha=1, requests=200),
    )
    assert [("↑" in str(scores.scores[0].cells["ring"])) for scores in found] == [False, True]
    assert any("↑ marks" in note for note in found[1].notes())


def test_attack_finds_a_bad_game_of_rematch_and_its_script_repeats_it():
    game = {"alpha": 1, "requests": 30, "epsilon": 0}
    found = attack("rematch", 3, 2, budget=300, from_scratch=True, script="worst.py", **game)
    assert [(row["ratio"], row["alpha"]) for row in found.rows()] == [(float(found.ratio), 1)]
    assert found.witness.opt.exact
    assert 3 <= found.ratio <= 6
    assert duel("rematch", "worst.py", 3, 2, **game).ratio == found.ratio


def test_a_mean_over_seeds_is_that_of_the_games():
    game = {"servers": 2, "k": 3, "alpha": 2, "requests": 60}
    mean = expected_ratio("affinity", "drift", seeds=4, **game)
    games = [duel("affinity", "drift", seed=seed, **game) for seed in range(4)]
    assert mean.expected_ratio * sum(g.opt.upper for g in games) == sum(g.cost for g in games)
    assert mean.to_json()["alpha"] == 2
