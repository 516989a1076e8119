import json
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest
from helpers import SAMPLES, run
from typer.main import get_command

from partlab import duel, verify
from partlab.cli.app import app

CHATTY = """
import os
from partlab import Algorithm

class Follow(Algorithm):
    def serve(self, board, small, large):
        print("thinking")
        os.write(1, b"aloud")
        board.move(small, large.server)
"""


def test_json_is_one_object_whatever_a_plugin_prints(tmp_path):
    (tmp_path / "chatty.py").write_text(CHATTY)
    done = run("duel", "chatty.py", "planted,away=0", "-l", 2, "-k", 8, "--json", cwd=tmp_path)
    expected = {"servers": 2, "k": 8, "capacity": 9, "seed": 0, "merges": 14, "cost": 0}
    expected |= {"peak_load": 8, "opt": {"lower": 0, "upper": 0}, "ratio": 1}
    assert json.loads(done.stdout).items() >= expected.items()
    assert "thinking" in done.stderr


def test_a_broken_rule_exits_1_and_leaves_a_trace_unasked(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    (tmp_path / "chatty.py").write_text(CHATTY)
    done = run("duel", "chatty.py", "doubling", "-l", 3, "-k", 8, "--json", cwd=tmp_path)
    answer = json.loads(done.stdout)
    assert (done.returncode, answer["side"], answer["step"]) == (1, "algorithm", 4)
    assert Path(answer["trace"]).is_file()
    assert run("verify", answer["trace"]).returncode == 1


@pytest.mark.parametrize(
    "arguments",
    [
        "duel greedy doubling -l 3 -k 100",
        "duel greedy doubling -l 3",
        "duel [red]x doubling -l 3 -k 8",
        "replay greedy missing.csv",
        "replay greedy tests",
        "opt README.md",
        "verify README.md",
        "show README.md",
    ],
)
def test_bad_input_exits_2_without_a_traceback(arguments):
    done = run(*arguments.split())
    assert (done.returncode, done.stdout) == (2, "")
    assert "Traceback" not in done.stderr


def test_piped_output_is_plain_and_names_stay_text(tmp_path):
    (tmp_path / "[bold]x.txt").write_text("0 1\n")
    done = run("replay", "greedy", "[bold]x.txt", cwd=tmp_path)
    assert "[bold]x.txt" in done.stdout
    assert "\x1b" not in done.stdout
    assert done.stderr == ""


def test_opt_gives_bounds_and_placement():
    answer = json.loads(run("opt", SAMPLES / "trace-v1-minimal.jsonl", "--json").stdout)
    assert (answer["lower"], answer["upper"], len(answer["placement"])) == (2, 2, 2)


def test_version_and_examples_in_every_help():
    assert run("--version").stdout == f"partlab {version('partlab')}\n"
    for name, command in get_command(app).commands.items():
        assert f"partlab {name}" in command.epilog


def test_help_groups_the_commands_by_purpose():
    text = run("--help").stdout
    order = ["Play one game", " duel ", "Understand a game", " show ", "Prove a bound", " verify "]
    assert sorted(order, key=text.index) == order
    assert "Commands" not in text  # the heading of those that have no group


def test_help_imports_nothing_heavy():
    heavy = "{'numpy', 'scipy', 'hypothesis', 'matplotlib'}"
    code = f"import sys, partlab.cli.app; print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


@pytest.mark.parametrize(
    "command",
    [
        "duel greedy planted -l 2 -k 2 --trace",
        "replay greedy examples/traffic.csv --trace",
        "attack greedy -l 2 -k 2 --trace",
        "fuzz tests/faulty.py:OffByOne --trace",
        "solve -l 2 -k 2 --certificate",
    ],
)
def test_an_output_never_replaces_another_kind_of_file(tmp_path, command):
    (source := tmp_path / "mine.py").write_text("precious = 1\n")
    done = run(*command.split(), source)
    assert (done.returncode, source.read_text()) == (2, "precious = 1\n")
    assert "name another file" in done.stderr


@pytest.mark.parametrize("name", ["game.jsonl", "game.jsonl.gz"])
def test_a_trace_replaces_an_older_trace(tmp_path, name):
    for k in 2, 3:
        duel("greedy", "planted", 2, k, trace=tmp_path / name)
    assert verify(tmp_path / name).k == 3
