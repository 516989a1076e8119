"""A stored row is reused only if it would come out the same."""

import shutil
import sqlite3
import sys
from contextlib import closing
from pathlib import Path

import networkx
import numpy
import pytest
import scipy
from helpers import PLAYERS, SAMPLES

from partlab import InputError, duel, report, sweep
from partlab.experiments.sweeps.sources import source_files
from partlab.experiments.sweeps.store import open_store

GRID = {"algorithms": ["greedy"], "adversaries": ["yao-matching"], "servers": [2], "k": [8]}
GREEDY = "from partlab.algorithms.greedy import Greedy\nclass Mine(Greedy):\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def outcomes(write=False):
    with open_store(Path("out"), write) as store:
        return [run.outcome for run in store.runs()]


def pretend_installed(name, version):
    record = Path(f"site-{name}", f"{name}-{version}.dist-info")
    record.mkdir(parents=True)
    (record / "METADATA").write_text(f"Name: {name}\nVersion: {version}\n")
    return str(record.parent.resolve())


def test_another_version_of_a_library_plays_the_rows_that_use_it_again(monkeypatch):
    Path("mine.py").write_text(GREEDY + "    def unused(self): import networkx")
    grid = {**GRID, "algorithms": ["greedy", "mine.py"]}
    sweep(grid, "out", jobs=1)
    ours, mine = (outcome.versions for outcome in outcomes())
    assert ours["scipy"] == scipy.__version__
    assert ours["numpy"] == numpy.__version__
    assert sys.version.startswith(ours["python"])
    assert mine == {**ours, "networkx": networkx.__version__}
    for name, played in ("networkx", 1), ("scipy", 2):
        with monkeypatch.context() as patch:
            patch.syspath_prepend(site := pretend_installed(name, "99"))
            patch.setenv("PYTHONPATH", site)
            study = sweep(grid, "out", jobs=1)
        assert study.played == played
        assert f"{name} 99" in study.rows()[1]["versions"]
    assert sweep(grid, "out").played == 0


def test_a_worker_with_another_version_is_refused(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", pretend_installed("scipy", "99"))
    with pytest.raises(InputError, match=f"scipy {scipy.__version__}, but a worker has 99"):
        sweep(GRID, "out")
    assert outcomes() == []


def test_a_row_that_its_seed_does_not_repeat_says_so_and_is_played_again():
    Path("mine.py").write_text(GREEDY + "    import random; coin = random.random()")
    grid = {**GRID, "algorithms": ["greedy", "mine.py"]}
    assert [row["repeatable"] for row in sweep(grid, "out", jobs=1).rows()] == [True, False]
    assert sweep(grid, "out").played == 1


def test_the_algorithm_that_edges_are_frozen_against_is_watched():
    Path("mine.py").write_text(GREEDY + "    pass")
    for against in "mine.py", "mine:Mine":
        assert source_files(f"frozen-doubling,against={against}") == [Path("mine.py").resolve()]


def test_a_version_1_store_is_read_unchanged_and_migrated_whole_by_a_writer():
    Path("out").mkdir()
    store = Path(shutil.copy(SAMPLES / "store-v1.sqlite", "out/results.sqlite"))
    store.chmod(0o444)
    rows, before = report("out").rows(), outcomes()
    assert store.read_bytes() == (SAMPLES / "store-v1.sqlite").read_bytes()
    assert [(outcome.versions, outcome.repeatable) for outcome in before] == [({}, None)] * 15

    store.chmod(0o644)
    assert outcomes(write=True) == before
    assert report("out").rows() == rows
    assert sweep(GRID, "out").played == 1
    with closing(sqlite3.connect(store)) as db:
        assert db.execute("PRAGMA user_version").fetchone() == (3,)
        assert db.execute("SELECT count(*) FROM runs").fetchone() == (16,)


def test_the_version_2_store_opens_whole():
    Path("out").mkdir()
    shutil.copy(SAMPLES / "store-v2.sqlite", "out/results.sqlite")
    assert [row["status"] for row in report("out").rows()] == ["ok", "ok"]
    assert [(o.repeatable, o.versions["scipy"]) for o in outcomes()] == [(True, "1.17.1")] * 2


def test_a_file_named_inside_rest_decides_the_row(tmp_path, monkeypatch):
    shutil.copytree(PLAYERS / "stale", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    (first,) = sweep("grid.toml", "out").rows()
    Path("w.txt").write_text("0")
    again = sweep("grid.toml", "out")
    assert again.played == 1
    assert again.rows()[0]["cost"] == duel("greedy", first["adversary"], 4, 64).cost
