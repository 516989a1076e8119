import json
import os
import shutil
import sqlite3
import subprocess
import sys
from importlib.metadata import version
from itertools import combinations

import matplotlib
import pytest
from helpers import SAMPLES, brute_opt
from hypothesis import given
from hypothesis import strategies as st

from partlab import duel, plot, report, reproduce, score, sweep
from partlab.algorithms import BUILT_IN
from partlab.experiments.claims.charts import Chart, Series, charts_picture
from partlab.experiments.measure.estimates import Estimate
from partlab.experiments.reports import primer, scoreboard
from partlab.experiments.reports.latex import latex_cell
from partlab.experiments.sweeps.runner import Runner, Workers
from partlab.experiments.sweeps.store import open_store
from partlab.play.show.style import Styles


@pytest.fixture
def released(tmp_path):
    """A folder with the release's store, of the one claim det-lower-servers."""
    shutil.copy(SAMPLES / "store-v1.sqlite", tmp_path / "results.sqlite")
    return tmp_path


def test_a_narrower_run_keeps_the_fuller_report_and_says_so(released):
    before = report(released).report.read_bytes()
    study = reproduce(released, size="quick", claims=["det-lower-k"])
    assert study.kept.read_bytes() == before
    assert str(study.kept) in study._repr_html_()
    (claim,) = json.loads((study.kept.parent / "claims.json").read_text())
    assert claim["id"] == "det-lower-servers"
    assert (study.kept.parent / "figures" / "det-lower-servers.pdf").is_file()
    assert reproduce(released, size="quick", claims=["det-lower-k"]).kept is None


@pytest.mark.parametrize(
    ("cell", "latex"),
    [
        ("H(ℓ − 3)", r"H($\ell$ $-$ 3)"),
        (-0.25, "$-$0.25"),
        ("0.1 [-0.2, 0.3]", "0.1 {[}$-$0.2, 0.3{]}"),
        ("curve-1", "curve-1"),
        ("Ra\u0308cke", r"R\"{a}cke"),
        ("算\x00", "{[}U+7B97{]}{[}U+0000{]}"),
    ],
)
def test_latex_cells(cell, latex):
    assert latex_cell(cell) == latex


@given(st.text())
def test_latex_is_printable_ascii_since_pdflatex_refuses_much_else(text):
    assert all(" " <= char <= "~" for char in latex_cell(text))


def test_a_users_usetex_changes_no_figure(released):
    game = duel("greedy", "doubling", 3, 8)
    (claim,) = report(released).claims
    expected = plot(game)._repr_png_(), claim.plot()._repr_png_()
    with matplotlib.rc_context({"text.usetex": True}):
        assert (plot(game)._repr_png_(), claim.plot()._repr_png_()) == expected
        shutil.rmtree(released / "figures")
        report(released)
        assert matplotlib.rcParams["text.usetex"]
    assert (released / "figures" / "det-lower-servers.png").read_bytes() == expected[1]


@pytest.mark.parametrize("backend", ["not_installed", "svg"])
def test_the_backend_in_the_environment_is_not_needed_and_is_left_to_the_user(backend):
    program = (
        "import os, partlab; partlab.plot(partlab.duel('greedy', 'doubling', 3, 8))._repr_png_();"
        "import matplotlib; print(os.environ['MPLBACKEND'], matplotlib.get_backend() == 'svg')"
    )
    env = {**os.environ, "MPLBACKEND": backend}
    done = subprocess.run([sys.executable, "-c", program], env=env, capture_output=True, text=True)
    assert done.stdout.split() == [backend, str(backend == "svg")], done.stderr


def test_a_finished_report_is_written_again_only_if_something_changed(released):
    first = report(released)
    written = first.report.stat().st_ino
    assert report(released).claims == first.claims
    assert first.report.stat().st_ino == written
    (table := released / "tables" / "verdicts.csv").write_text("edited")
    report(released)
    assert "det-lower-servers" in table.read_text()
    with sqlite3.connect(released / "results.sqlite") as db:
        db.execute("UPDATE runs SET cost = 5000 WHERE algorithm = 'greedy'")
    assert report(released).claims[0].verdict == "fails"


def test_the_report_gives_the_versions_and_the_games_that_do_not_repeat(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "loose.py").write_text(
        "import random\n"
        "from partlab.algorithms.greedy import Greedy\n"
        "class Loose(Greedy):\n"
        "    def start(self, board, rng):\n"
        "        random.random()\n"
    )
    grid = {"algorithms": ["greedy", "loose.py"], "adversaries": "tug", "servers": 2, "k": 8}
    page = sweep(grid, "out", jobs=1).report.read_text()
    assert f"<td>scipy</td><td>{version('scipy')}</td><td>2</td>" in page
    assert "The seed does not repeat 1 of the games, such as loose.py against tug" in page
    cells = (tmp_path / "out" / "tables" / "cells.csv").read_text().splitlines()
    assert ["not repeatable" in row for row in cells[1:]] == [False, True]


def test_the_scores_are_those_of_score_and_are_played_once(tmp_path):
    jobs = scoreboard.score_jobs(["greedy"], 8, 0)

    def played():
        with open_store(tmp_path, write=True) as store:
            runner = Runner(store, Workers(jobs=1))
            runner.play(jobs)
            return scoreboard.scored(jobs, runner), runner.outcome(jobs[0]).seconds

    about, seconds = played()
    table = scoreboard.scoreboard(about).table
    assert [table.header, *table.rows] == score("greedy", 4, 8).table()
    assert played() == (about, seconds)


def test_the_opening_picture_shows_a_legal_game_and_its_optimum():
    start, first, second, best = (set(frame[1]) for frame in primer.FRAMES)
    assert (len(start ^ first), len(first ^ second)) == (1, 2)
    assert len(start ^ best) == brute_opt(2, primer.K, primer.EDGES) == 2
    for shown, (_, *servers) in enumerate(primer.FRAMES):
        assert max(map(len, servers)) <= primer.CAPACITY
        assert all(
            (str(u) in servers[0]) == (str(v) in servers[0]) for u, v in primer.EDGES[:shown]
        )


def test_each_guest_has_a_color_of_its_own_and_no_marker_hides_another():
    names = [*BUILT_IN, *(f"guest{n}.py" for n in range(12))]
    styles = Styles(names)
    assert len({styles.color(name).lower() for name in names}) == len(names)
    points = [(x, Estimate(x, x, x)) for x in (4, 8, 16)]
    chart = Chart("", "k", "", [Series(name, points) for name in names[:3]])
    (axes,) = charts_picture([chart], styles).figure.axes
    places = [line.get_xdata() for line in axes.lines if line.get_marker() != "None"]
    assert len(places) == 3
    assert all(min(b / a) > 1.02 for a, b in combinations(places, 2))
