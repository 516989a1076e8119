import json
import os
import shutil
import subprocess
import sys

import matplotlib
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import SAMPLES

from partlab import duel, plot, report, reproduce
from partlab.experiments.reports.latex import latex_cell


@pytest.fixture
def released(tmp_path):
    """A folder with the release's store, of the one claim det-lower-servers."""
    shutil.copy(SAMPLES / "store-v1.sqlite", tmp_path / "results.sqlite")
    return tmp_path


def test_a_narrower_run_keeps_the_fuller_report_and_says_so(released):
    before = report(released).report.read_bytes()
    study = reproduce(released, size="quick", claims=["large-epsilon"])
    assert study.kept.read_bytes() == before
    assert str(study.kept) in study._repr_html_()
    (claim,) = json.loads((study.kept.parent / "claims.json").read_text())
    assert claim["id"] == "det-lower-servers"
    assert (study.kept.parent / "figures" / "det-lower-servers.pdf").is_file()
    assert reproduce(released, size="quick", claims=["large-epsilon"]).kept is None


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
