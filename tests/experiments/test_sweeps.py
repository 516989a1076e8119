import csv
import os
import re
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import pytest
from helpers import SAMPLES, alive, run

from partlab import InputError, duel, report, sweep
from partlab.experiments.reports.tables import Table

GRID = {"algorithms": ["greedy"], "adversaries": ["yao-matching"], "servers": [2], "k": [8]}
PLUGIN = """
import os, time
import settings
from partlab import Algorithm, make_room

class Moody(Algorithm):
    def __init__(self, mood="fine"):
        self.mood = mood

    def start(self, board, rng):
        print("starting")
        if self.mood == "dies":
            os._exit(7)
        if self.mood == "raises":
            raise KeyError("<b>oops</b>")
        if self.mood == "slow":
            with open("started.log", "a") as log:
                log.write(f"{os.getpid()}\\n")
            time.sleep(0.1)
        while self.mood == "hangs":
            pass

    def serve(self, board, small, large):
        if self.mood != "lazy":
            make_room(board, *((small, large) if settings.FORWARD else (large, small)))
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "moody.py").write_text(PLUGIN)
    (tmp_path / "settings.py").write_text("FORWARD = True")
    monkeypatch.chdir(tmp_path)


def csv_rows(out="out"):
    with open(f"{out}/results.csv", newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_every_row_can_be_replayed_with_duel_and_invalid_cells_are_listed():
    grid = {
        "algorithms": ["ilp-randomized", "moody.py"],
        "adversaries": ["yao-servers", "frozen-doubling"],
        "servers": [2, 4, 5],
        "k": 16,
        "epsilon": ["1/8", 0.125],
        "seeds": 3,
    }
    study = sweep(grid, "out", jobs=2)
    assert (study.ok, len(study.rows()), len(csv_rows())) == (True, 24, 24)
    for row in csv_rows():
        sizes = int(row["servers"]), int(row["k"])
        game = duel(row["algorithm"], row["adversary"], *sizes, seed=int(row["seed"]))
        assert (str(game.cost), str(game.opt.upper)) == (row["cost"], row["opt_upper"])
    assert Path("out/tables/skipped.csv").read_text().count("needs ℓ ≥ 3") == 4
    assert Path("out/figures/curve-1.pdf").is_file()
    assert sweep(grid, "other", jobs=1).rows() == study.rows()

    assert sweep({**grid, "servers": [4]}, "out").played == 0
    assert len(csv_rows()) == 12
    assert not Path("out/figures/curve-1.pdf").exists()


def test_each_kind_of_failure_is_one_row():
    moods = {
        "dies": "died",
        "raises": "crashed",
        "lazy": "broken",
        "hangs": "timeout",
        "fine": "ok",
    }
    grid = {**GRID, "algorithms": [f"moody.py,mood={mood}" for mood in moods], "timeout": 4}
    study = sweep(grid, "out", jobs=2)
    assert [row["status"] for row in study.rows()] == list(moods.values())
    assert "status 7" in study.rows()[0]["error"]
    assert not study.ok
    assert "<b>oops" not in study.report.read_text()


def test_a_changed_plugin_or_helper_is_not_served_old_rows():
    grid = {**GRID, "algorithms": ["greedy", "moody.py"], "adversaries": ["planted,away=1/2"]}
    before = sweep(grid, "out").rows()
    Path("settings.py").write_text("FORWARD = False")
    after = sweep(grid, "out")
    assert after.played == 1
    assert after.rows()[1]["cost"] != before[1]["cost"]
    Path("moody.py").write_text(PLUGIN + "\n")
    assert sweep(grid, "out").played == 1


def stored(query):
    with closing(sqlite3.connect("out/results.sqlite")) as db:
        return db.execute(query).fetchone()[0]


def test_a_killed_sweep_resumes_with_nothing_lost_or_doubled():
    Path("grid.toml").write_text(
        'algorithms = ["moody.py,mood=slow"]\nadversaries = ["planted"]\n'
        "servers = [2]\nk = [4]\nseeds = 60\n"
    )
    command = [sys.executable, "-m", "partlab", "sweep", "grid.toml", "--out", "out", "--jobs", "2"]
    first = subprocess.Popen(command)
    try:
        while not Path("started.log").exists() or stored("SELECT count(*) FROM runs") < 4:
            assert first.poll() is None
            time.sleep(0.02)
        with pytest.raises(InputError, match="another sweep"):
            sweep("grid.toml", "out")
    finally:
        os.kill(first.pid, signal.SIGKILL)
        first.wait()
    partial = report("out")
    assert 0 < partial.missing <= 56
    assert "Unfinished" in partial.report.read_text()
    workers = set(Path("started.log").read_text().split())

    assert sweep("grid.toml", "out").played == partial.missing
    assert [int(row["seed"]) for row in csv_rows()] == list(range(60))
    assert stored("SELECT count(*) FROM runs") == 60
    assert not any(map(alive, workers))


def test_a_dask_cluster_gives_the_same_rows_without_sharing_files(tmp_path):
    from distributed import LocalCluster

    specs = ["ilp-randomized", "moody.py", f"{tmp_path}/moody.py", "moody.py,mood=dies"]
    grid = {**GRID, "algorithms": specs, "seeds": 3}
    local = sweep(grid, "local").rows()
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(host="127.0.0.1", **options) as cluster:
        # Once they are read, the originals go, as if the workers were on other machines.
        def remove_files(stage, done, total):
            for name in ("moody.py", "settings.py") if done else ():
                Path(name).unlink(missing_ok=True)

        remote = sweep(grid, "out", scheduler=cluster.scheduler_address, progress=remove_files)
    assert [{**row, "error": ""} for row in remote.rows()] == [
        {**row, "error": ""} for row in local
    ]
    assert [row["status"] for row in local] == ["ok"] * 9 + ["died"] * 3


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("seed = 3", "unknown key 'seed'; did you mean seeds"),
        ("seeds = 0", "in 'seeds'"),
        ("seeds = 2000000", "limit is 1,000,000"),
        ('epsilon = ["one"]', "in 'epsilon'"),
        ("epsilon = [1/8]", "line 5"),
        ("epsilon = []", "in 'epsilon': the list is empty"),
        ('timeout = "1h"', "'timeout' must be"),
    ],
)
def test_a_typo_in_the_grid_names_the_key(line, message):
    text = 'algorithms = "greedy"\nadversaries = ["planted"]\nservers = [2]\nk = [4]\n' + line
    Path("grid.toml").write_text(text, encoding="utf-16", newline="\r\n")
    with pytest.raises(InputError, match=f"grid.toml.*{message}"):
        sweep("grid.toml", "out")
    assert not Path("out").exists()


def test_files_that_are_not_ours_are_left_alone():
    Path("out").mkdir()
    Path("out/results.csv").write_text("mine")
    with pytest.raises(InputError, match="would be overwritten"):
        sweep(GRID, "out")
    Path("out/results.sqlite").write_text("not a database, but long enough to be looked at")
    with pytest.raises(InputError, match="cannot use"):
        sweep(GRID, "out")
    assert Path("out/results.csv").read_text() == "mine"


def test_the_version_1_store_opens_whole_and_later_versions_are_refused():
    Path("out").mkdir()
    shutil.copy(SAMPLES / "store-v1.sqlite", "out/results.sqlite")
    study = report("out")
    assert [(claim.id, claim.verdict) for claim in study.claims] == [
        ("det-lower-servers", "inconclusive")
    ]
    assert len(study.rows()) == 15
    assert [row["cost"] for row in study.rows()[:3]] == [780, 1756, 3708]
    with closing(sqlite3.connect("out/results.sqlite")) as db:
        db.execute("PRAGMA user_version = 4")
    assert "upgrade partlab" in run("report", Path("out").resolve()).stderr


def test_users_names_stay_text():
    name = "=$a_{1}$<script>&%#.py"
    Path(name).write_text(PLUGIN)
    study = sweep({**GRID, "algorithms": [name], "k": [4, 8]}, "out")
    assert csv_rows()[0]["algorithm"] == f"'{name}"
    assert "<script>" not in study.report.read_text() + study._repr_html_()
    escaped = r"=\$a\_\{1\}\$\textless{}script\textgreater{}\&\%\#.py"
    assert escaped in Path("out/tables/comparison.tex").read_text()
    assert not re.search(r'(src|href)="(?!data:|#)', study.report.read_text())
    assert Table(["a"], [["[x]--y"]]).latex().splitlines()[4] == r"{[}x{]}-{}-y \\"


def test_a_row_holds_only_its_own_output_and_can_be_retried(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "moody.py").write_text(
        "import os\n"
        "from partlab.algorithms.greedy import Greedy\n"
        "class Moody(Greedy):\n"
        "    def start(self, board, rng):\n"
        "        print('k is', board.k)\n"
        "        if board.k == 3: os._exit(3)\n"
        "        if board.k == 2: open('table')\n"
    )
    grid = {"algorithms": "moody.py", "adversaries": "planted", "servers": 2, "k": [4, 3, 2]}
    rows = sweep(grid, "out", jobs=1).rows()
    assert [row["status"] for row in rows] == ["ok", "died", "crashed"]
    assert rows[1]["error"].endswith("standard error:\nk is 3")
    (tmp_path / "table").touch()
    assert sweep(grid, "out").rows()[2]["status"] == "crashed"
    again = sweep(grid, "out", retry=True)
    assert (again.played, again.rows()[2]["status"]) == (2, "ok")


def test_the_table_of_cells_holds_numbers(tmp_path):
    grid = {"algorithms": "greedy", "adversaries": "yao-matching", "servers": 4, "k": 8, "seeds": 6}
    rows = sweep(grid, tmp_path).rows()
    (cell,) = csv.DictReader((tmp_path / "tables" / "cells.csv").read_text().splitlines())
    mean = sum(row["cost"] for row in rows) / sum(row["opt_upper"] for row in rows)
    assert (cell["seeds"], cell["kind"]) == ("6", "estimate")
    assert float(cell["low"]) < float(cell["ratio"]) == pytest.approx(mean)
