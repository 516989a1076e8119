"""Neither a player's text, a grid's numbers nor a cluster's failure loses a sweep."""

import csv
import json
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from typer.testing import CliRunner

from partlab import InputError, report, sweep
from partlab.cli.app import app
from partlab.experiments.sweeps import cluster, grid
from partlab.experiments.sweeps.jobs import Outcome, Run
from partlab.experiments.sweeps.store import open_store

GRID = {"algorithms": ["greedy"], "adversaries": ["yao-matching"], "servers": [2], "k": [8]}
ODD = r"""
import os
from partlab import InputError
from partlab.algorithms.greedy import Greedy

class Odd(Greedy):
    def __init__(self, mood):
        self.mood = mood

    def start(self, board, rng):
        os.chdir("..")
        if self.mood == "raises":
            raise OSError("no such file: caf\udce9.txt\0\x1b[2J")
        if self.mood == "refuses":
            raise InputError("\ud800")
        if self.mood == "mute":
            raise InputError("") from KeyError()

    def report(self):
        return {"\udce9": "\ud800\0", "unproven_steps": ["\udce9"], "huge": 10**5000}
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_no_text_from_a_player_ends_a_sweep():
    Path("odd.py").write_text(ODD)
    specs = [f"odd.py,mood={mood}" for mood in ("raises", "refuses", "mute", "reports")]
    sweep({**GRID, "algorithms": [*specs, "greedy"]}, "out", jobs=1)
    with open("out/results.csv", newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert [row["status"] for row in rows] == ["crashed", "crashed", "ok", "ok"]
    assert rows[0]["error"].endswith(r"caf\udce9.txt\u0000\u001b[2J")
    assert json.loads(rows[2]["algorithm_report"])["\udce9"] == "\ud800\0"
    assert "Runs: 2 crashed, 1 skipped, 2 ok" in CliRunner().invoke(app, ["report", "out"]).stdout


def test_the_largest_numbers_that_a_grid_takes_are_stored():
    most = 2**63 - 1
    table = {"k": [8, most], "servers": [2, most], "seeds": [-most], "epsilon": ["1/8", 10**39]}
    study = sweep({**GRID, **table, "timeout": 10**400, "time_limit": 10**400}, "out", jobs=1)
    assert [row["status"] for row in study.rows()] == ["ok", "ok"]
    assert f"{most}" in Path("out/tables/skipped.csv").read_text()


@pytest.mark.parametrize(
    ("key", "value"),
    [
        *((key, 10**19) for key in ("k", "servers", "seeds")),
        ("seeds", range(10**19)),
        ("seeds", [10**19]),
        ("epsilon", 1e99),
        ("epsilon", "1e-99"),
        ("k", {"a": 1}),
    ],
)
def test_larger_ones_are_refused_before_anything_is_played(key, value):
    with pytest.raises(InputError, match=f"in '{key}'"):
        sweep({**GRID, key: value}, "out")
    assert not Path("out").exists()


def test_a_spec_that_the_store_cannot_hold_is_refused():
    with pytest.raises(InputError, match="not valid Unicode"):
        sweep({**GRID, "adversaries": "frozen-doubling,against=caf\udce9.py"}, "out")


@pytest.mark.parametrize(
    "value", ["9" * 5000, "0x" + "f" * 9000, "[" * 9000, "1979-05-27"], ids=len
)
def test_odd_toml_is_refused(value):
    Path("grid.toml").write_text(
        f'algorithms = "greedy"\nadversaries = "planted"\nservers = 2\nk = {value}'
    )
    with pytest.raises(InputError, match=r"grid\.toml"):
        grid.read_grid("grid.toml")


NUMBERS = st.sampled_from([0, 1, 2, -1, 10**7, 2**63 - 1, 2**63, 10**39, 10**400]) | st.floats()
ATOMS = NUMBERS | st.booleans() | st.sampled_from(["greedy", "planted", "1/8", "1e99", "1/0", ""])
ANYTHING = st.recursive(
    ATOMS | st.none() | st.text(max_size=5) | st.builds(lambda: 10**5000) | st.dates(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=2), inner),
    max_leaves=4,
)
KEYS = st.sampled_from([*grid._KEYS, "seed"])


def test_any_grid_is_refused_or_can_be_stored():
    with open_store(Path(), write=True) as store:

        @given(st.dictionaries(KEYS | st.integers(), ANYTHING, max_size=2))
        def check(changes):
            with suppress(InputError):
                jobs = grid.read_grid({**GRID, **changes}).jobs
                runs.append(Run(jobs[-1], Outcome("skipped", 0, "why")))

        runs = []
        check()
        store.set_plan({str(number): run.job for number, run in enumerate(runs)}, {})
        store.add((str(key), run) for key, run in enumerate(runs))
        assert [run.to_row() for run in store.runs()] == [run.to_row() for run in runs] != []


def test_any_grid_file_is_read_or_refused():
    values = st.lists(ATOMS, max_size=2).map(json.dumps) | st.text(
        "[]{}\"'=,.01ex_-\n\\ ", max_size=9
    )

    @given(st.dictionaries(KEYS, values, max_size=2), st.binary(max_size=2))
    def check(changes, tail):
        table = {key: json.dumps(value) for key, value in GRID.items()} | changes
        lines = "".join(f"{key} = {value}\n" for key, value in table.items())
        Path("grid.toml").write_bytes(lines.encode() + tail)
        with suppress(InputError):
            assert grid.read_grid("grid.toml").jobs

    check()


def test_a_sweep_resumes_after_its_cluster_has_no_workers_and_after_it_is_lost(monkeypatch):
    from distributed import LocalCluster

    table = {**GRID, "seeds": 12}
    monkeypatch.setattr(cluster, "_CHUNK", 2)
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=0, threads_per_worker=1, processes=False, **options) as dask:
        with monkeypatch.context() as patch:
            patch.setattr(cluster, "PATIENCE_SECONDS", 1)
            with pytest.raises(InputError, match=r"no workers.*resumes"):
                sweep(table, "out", scheduler=dask.scheduler_address)

        def lose_it(stage, done, total):
            if done:
                dask.sync(dask.scheduler.close)

        dask.scale(1)
        with pytest.raises(InputError, match=r"(?s)lost the Dask cluster.*resumes"):
            sweep(table, "out", scheduler=dask.scheduler_address, progress=lose_it)
        dask.scheduler_comm = None  # or closing it would call the scheduler for 30 s
    missing = report("out").missing
    assert 0 < missing < 12
    study = sweep(table, "out", jobs=1)
    assert (study.played, [row["seed"] for row in study.rows()]) == (missing, list(range(12)))
