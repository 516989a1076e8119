"""Folders that were played apart, short names in reports, and players given as objects."""

import importlib
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest
from helpers import SAMPLES, run

from partlab import InputError, duel, report, reproduce, sweep
from partlab.experiments.claims.catalog import statements
from partlab.experiments.claims.charts import Chart, Series, charts_picture
from partlab.experiments.measure.estimates import Estimate
from partlab.experiments.sweeps import runner
from partlab.experiments.sweeps.outcomes import Executor
from partlab.play.show.style import Styles

GRID = {"algorithms": "greedy", "adversaries": "yao-matching", "servers": 2, "k": 8}
MINE = """
from partlab import Algorithm, make_room

class Mine(Algorithm):
    deterministic = True

    def serve(self, board, small, large):
        make_room(board, small, large)

def attack(board, rng):
    yield 0, board.k
"""


@pytest.fixture(autouse=True)
def quick(tmp_path, monkeypatch):
    """Plays in this process, since starting a worker takes longer than all the games."""

    def here(tasks, jobs):
        yield [(index, Executor().outcome(task.job)) for index, task in enumerate(tasks)]

    monkeypatch.setattr(runner, "run_locally", here)
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(MINE)


@pytest.fixture
def no_page(monkeypatch):
    monkeypatch.setattr("partlab.experiments.reports.page.write_report", lambda *_: None)


def played(out, **changes):
    return sweep(GRID | changes, out)


def sql(folder, query):
    with closing(sqlite3.connect(f"{folder}/results.sqlite")) as db, db:
        return db.execute(query).fetchall()


def files(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def test_overlapping_folders_give_what_one_sweep_gives_and_stay_as_they_are():
    played("a", seeds=[0, 1, 2]), played("b", seeds=[2, 3], time_limit=5)
    before = files("a"), files("b")
    done = run("report", "a", "b", "--out", "c", cwd=".")
    assert done.returncode == 0
    assert "Left out 1 repeat" in done.stdout
    assert report("c").rows() == played("whole", seeds=4).rows()
    for name in "results.csv", "tables/cells.csv":
        assert Path("c", name).read_bytes() == Path("whole", name).read_bytes()
    assert (files("a"), files("b")) == before


@pytest.mark.usefixtures("no_page")
def test_runs_outside_the_plans_come_along_and_are_not_played_again():
    played("a", seeds=[7]), played("a", seeds=[0]), played("b", seeds=[1])
    assert [row["seed"] for row in report(["a", "b"], out="c").rows()] == [0, 1]
    assert played("c", seeds=[0, 1, 7]).played == 0


@pytest.mark.parametrize(
    "worse",
    [
        "status = 'died', cost = NULL, error = 'lost'",
        "opt_lower = opt_lower - 1",
        "opt_upper = NULL",
    ],
)
@pytest.mark.usefixtures("no_page")
def test_the_better_run_of_a_game_counts_in_either_order(worse):
    rows = played("a").rows()
    shutil.copytree("a", "b")
    sql("b", f"UPDATE runs SET {worse}")
    assert report("a", "b", out="c").rows() == report("b", "a", out="d").rows() == rows


@pytest.mark.parametrize(
    "change", ["cost = cost + 1", "opt_lower = 99, opt_upper = 99", "status = 'broken'"]
)
@pytest.mark.usefixtures("no_page")
def test_folders_that_disagree_are_not_joined(change):
    played("a"), played("b")
    sql("b", f"UPDATE runs SET {change}")
    with pytest.raises(InputError, match=r"(?s)disagree.*partlab duel greedy yao-matching"):
        report("a", "b", out="c")
    assert not Path("c").exists()


@pytest.mark.usefixtures("no_page")
def test_two_players_with_one_spec_are_not_pooled_and_the_advice_works():
    played("a", algorithms="mine.py", seeds=[0])
    Path("mine.py").write_text(MINE.replace("(board, small, large)", "(board, large, small)"))
    played("b", algorithms="mine.py", seeds=[1])
    with pytest.raises(InputError, match="another short name"):
        report("a", "b", out="c")
    assert played("b", algorithms="mine.py,@new", seeds=[1]).played == 0
    assert [row["algorithm_name"] for row in report("a", "b", out="c").rows()] == ["mine.py", "new"]


@pytest.mark.usefixtures("no_page")
def test_a_game_that_no_folder_has_played_is_missing():
    played("a", seeds=3), played("b", seeds=[1])
    sql("a", "DELETE FROM runs WHERE seed > 0")
    study = report("a", "b", out="c")
    assert (len(study.rows()), study.missing) == (2, 1)


@pytest.mark.usefixtures("no_page")
def test_a_join_replaces_no_other_results():
    played("a", seeds=[0]), played("b", seeds=[1]), played("c", seeds=[2])
    with pytest.raises(InputError, match="with --out"):
        report("a", "b")
    with pytest.raises(InputError, match="name c among the folders"):
        report("a", "b", out="c")
    for _ in range(2):
        assert len(report("a", "b", "c", "./a", out="c").rows()) == 3


def test_an_old_store_joins_with_a_warning():
    Path("old").mkdir()
    shutil.copy(SAMPLES / "store-v2.sqlite", "old/results.sqlite")
    rows = report("old").rows() + played("new", seeds=[99]).rows()
    study = report("old", "new", out="c")
    assert study.rows() == rows
    assert all(words in study.report.read_text() for words in ("different versions", "not checked"))


@pytest.mark.usefixtures("no_page")
def test_reproductions_join_claim_by_claim_and_curve_by_curve(monkeypatch):
    def small(*arguments, **options):
        for claim in statements(*arguments, **options):
            yield replace(claim, tests=tuple(replace(t, seeds=t.seeds[:1]) for t in claim.tests))

    monkeypatch.setattr(
        "partlab.experiments.reports.reproduce.statements", lambda *a, **o: list(small(*a, **o))
    )

    def quickly(out, algorithms, seed=0):
        return reproduce(out, size="quick", claims="pivot-lower", algorithms=algorithms, seed=seed)

    quickly("a", "mine.py,@M"), quickly("b", "greedy,@G"), quickly("other", (), seed=1)
    (joint,) = report("a", "b", out="c").claims
    shutil.copytree("a", "whole")
    (whole,) = quickly("whole", ["mine.py,@M", "greedy,@G"]).claims
    assert {"M", "G", "greedy"} <= {curve.test.name for curve in joint.curves}
    assert (joint.command, joint.verdict) == (whole.command, whole.verdict)
    assert sorted(joint.curves, key=repr) == sorted(whole.curves, key=repr)
    assert all(curve.points for curve in joint.curves)
    played("sweep")
    for folder, reason in ("other", "one seed"), ("sweep", "from reproduce"):
        with pytest.raises(InputError, match=reason):
            report("a", folder, out="d")
    with pytest.raises(InputError, match="both called greedy"):
        quickly("e", "mine.py,@greedy")


def test_a_short_name_stays_text():
    name = r"=<b>$\x$_&"
    study = played("a", algorithms=[f"greedy,@{name}", "greedy"], adversaries="tug,@$^$", k=[4, 8])
    assert [row["algorithm_name"] for row in study.rows()] == [name, name, "greedy", "greedy"]
    page = study.report.read_text()
    assert r"<th>=&lt;b&gt;$\x$_&amp;</th>" in page
    assert "<b>$" not in page
    assert ",@" not in page
    assert f",'{name},greedy" in Path("a/tables/comparison.csv").read_text()
    assert r"\$\textbackslash{}x\$\_\&" in Path("a/tables/comparison.tex").read_text()
    spec = study.rows()[0]["algorithm"]
    chart = Chart("", "k", "", [Series(spec, [(4, Estimate(1, 1, 1))])])
    (text,) = charts_picture([chart], Styles([spec])).figure.legends[0].texts
    assert text.get_text() == r" =<b>\$\x\$_&"


@pytest.mark.usefixtures("no_page")
def test_a_class_or_function_is_played_from_its_file(monkeypatch):
    monkeypatch.syspath_prepend(".")
    mine = importlib.import_module("mine")
    del sys.modules["mine"]
    monkeypatch.setitem(sys.modules, "mine", mine)
    (row,) = played("a", algorithms=mine.Mine, adversaries=[mine.attack]).rows()
    assert (row["algorithm"], row["adversary_name"]) == ("mine.py:Mine,@Mine", "attack")
    assert row["cost"] == duel(mine.Mine, mine.attack, 2, 8).cost == 1

    class Local(mine.Mine):
        pass

    typed = type("Typed", (mine.Mine,), {"__module__": "builtins"})
    for player, reason in (Local, "top level"), (typed, "notebook"), (mine.Mine(), "in a spec"):
        with pytest.raises(InputError, match=reason):
            played("b", algorithms=player)


@pytest.mark.parametrize("guard", ["if __name__ == '__main__':", "if True:"])
def test_a_script_may_sweep_its_own_class_if_it_is_guarded(guard):
    call = f"print(partlab.sweep({GRID} | {{'algorithms': Mine}}, 'out').rows()[0]['status'])"
    Path("script.py").write_text(f"{MINE}\nimport partlab\n{guard}\n    {call}\n")
    done = subprocess.run([sys.executable, "script.py"], capture_output=True, text=True)
    if "__name__" in guard:
        assert done.stdout == "ok\n", done.stderr
    else:
        assert "move line 15 under" in done.stderr
        assert not Path("out").exists()
