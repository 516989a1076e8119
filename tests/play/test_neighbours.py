"""Each player gets its own helper modules. Against tug, v1's give cost 28 and v2's cost 3."""

import importlib
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from helpers import PLAYERS, run

from partlab import InputError, duel, sweep


@pytest.fixture(autouse=True)
def twins(tmp_path, monkeypatch):
    shutil.copytree(PLAYERS / "twins", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.path", sys.path[:])
    yield
    for name in "rule", "alg":
        sys.modules.pop(name, None)


def costs(*specs):
    return [duel(spec, "tug", 2, 16).cost for spec in specs]


def rewrite(line, helper="rule.py", late=False):
    """Change how both twins come by their helper, and where it lies."""
    for twin in Path("v1"), Path("v2"):
        (twin / helper).parent.mkdir(exist_ok=True)
        (twin / "rule.py").rename(twin / helper)
        text = (twin / "alg.py").read_text().replace("import rule\n", "" if late else f"{line}\n")
        body = "        make_room("
        (twin / "alg.py").write_text(
            text.replace(body, f"        {line}\n{body}") if late else text
        )


@pytest.mark.parametrize("late", [False, True])
@pytest.mark.parametrize(
    ("line", "helper"),
    [
        ("import rule", "rule.py"),
        ("import rule", "rule/__init__.py"),
        ("from parts import rule", "parts/rule.py"),
        ("rule = __import__('importlib').import_module('ru' + 'le')", "rule.py"),
        ("import sys; sys.path.insert(0, __file__[:-6] + 'lib'); import rule", "lib/rule.py"),
    ],
)
def test_twins_keep_their_own_helper(line, helper, late):
    rewrite(line, helper, late)
    path = sys.path[:]
    assert costs("v1/alg.py", "v2/alg.py", "v1/alg.py") == [28, 3, 28]
    assert (sys.path, {"rule", "parts"} & sys.modules.keys()) == (path, set())


def test_a_sweep_stores_each_twins_own_row_and_sees_an_edit_at_once():
    assert [row["ratio"] for row in sweep("grid.toml", "out", jobs=1).rows()] == [14, 1.5]
    Path("v1/rule.py").write_text("FLIP = True \n")  # as long as before, and in the same second
    assert costs("v1/alg.py") == [3]


def test_the_working_folder_does_not_decide():
    done = run("duel", "../v2/alg.py", "tug", "-l", 2, "-k", 16, "--json", cwd="v1")
    assert '"cost": 3,' in done.stdout


def test_a_helper_that_the_program_has_imported_is_shared_only_with_its_own_twin():
    sys.path.insert(0, str(Path("v1").resolve()))
    rule = importlib.import_module("rule")
    assert costs("v1/alg.py", "v2/alg.py") == [28, 3]
    assert sys.modules["rule"] is rule
    rule.FLIP = True
    assert costs("v1/alg.py") == [3]


def test_a_module_gets_the_helper_beside_it(monkeypatch):
    sys.path[:0] = [str(Path("v1").resolve()), str(Path("v2").resolve())]
    Path("v1/alg.py").unlink()
    monkeypatch.chdir("v1")
    assert costs("alg:A") == [3]


def test_each_side_of_one_game_imports_its_own_late():
    shutil.copytree(PLAYERS / "late_import", ".", dirs_exist_ok=True)
    Path("b/late.py").write_text(
        "def attack(board, rng):\n    yield 0, 8\n    import rule\n    return {'flip': rule.FLIP}\n"
    )
    for adversary in "b/adv.py", "b/late.py":
        game = duel("a/alg.py", adversary, 2, 8)
        assert (game.algorithm_report["flip"], game.adversary_report["flip"]) == (False, True)


def test_threads_do_not_mix_them_up():
    rewrite("import rule", late=True)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(costs, ["v1/alg.py", "v2/alg.py"] * 8)) == [[28], [3]] * 8


def test_a_neighbour_with_a_librarys_name_is_refused_only_if_it_may_be_meant():
    rewrite("import colorsys as rule", "colorsys.py")
    with pytest.raises(InputError, match=r"v1.colorsys.py and the library .*colorsys.py"):
        costs("v1/alg.py")
    Path("v1/random.py").write_text("import random\ndef attack(board, rng): ...\n")
    Path("v1/adv.py").write_text(
        "import random\ndef attack(board, rng):\n    random.random\n    yield 0, 1"
    )
    assert duel("greedy", "v1/adv.py", 2, 2).merges == 1


@pytest.mark.parametrize(
    "line", ["[sweep(GRID | {'algorithms': A}, 'o') for _ in 'x']", "sweep(GRID, 'o')"]
)
def test_a_script_that_would_start_itself_again_is_refused(line):
    grid = {"algorithms": "go.py", "adversaries": "tug", "servers": 2, "k": 4}
    text = Path("v1/alg.py").read_text() + f"\nfrom partlab import sweep\nGRID = {grid}\n{line}\n"
    Path("v1/go.py").write_text(text)
    done = subprocess.run([sys.executable, "go.py"], cwd="v1", capture_output=True, text=True)
    assert 'under `if __name__ == "__main__":`' in done.stderr
