import shlex
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from helpers import ROOT, alive

from partlab import Algorithm, InputError, OutOfRange, RuleBroken, duel, fuzz, replay, sweep

CHILD = """
import json, os, subprocess, sys, time
mood = sys.argv[1]
sleeper = subprocess.Popen(["sleep", "60"])
open("pids", "a").write(f"{os.getpid()} {sleeper.pid} ")
for line in sys.stdin:
    asked = json.loads(line)
    if asked["type"] == "start":
        answer = {"protocol": 2 if mood == "future" else 1}
        answer["reports"] = "report" in asked["options"]
        report = json.loads(asked["options"].get("report", "null"))
        edges = [[0, asked["k"]], [1, asked["k"] + 1]][: int(asked["options"].get("edges", 2))]
    elif asked["type"] == "report":
        answer = {"step": asked["step"], "report": report if report == 7 else {"luck": report}}
    else:
        print("last words", file=sys.stderr, flush=True)
        answer = {"step": asked["step"]}
        if asked["type"] == "serve":
            answer["moves"] = [[asked["small"]["vertex"], asked["large"]["server"]]]
        else:
            open("seen", "a").write(json.dumps(asked.get("moves")))
            answer["edge"] = edges.pop(0) if edges else None
        if mood == "hangs":
            time.sleep(60)
        if mood == "dies":
            sys.exit(3)
        while mood in ("floods", "shouts"):
            print("x" * 9999, end="", file=sys.stdout if mood == "floods" else sys.stderr)
        if mood == "babbles":
            print("debug output")
        if mood == "repeats":
            print(json.dumps(answer))
        if mood == "garbles":
            answer["moves"] = [7]
    print(json.dumps(answer), flush=True)
"""


class Follow(Algorithm):
    def serve(self, board, small, large):
        board.move(small, large.server)


@pytest.fixture(autouse=True)
def nothing_is_left_behind(tmp_path, monkeypatch):
    (tmp_path / "a child.py").write_text(CHILD)
    (tmp_path / "pids").touch()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    yield
    time.sleep(0.1)
    assert not any(map(alive, Path("pids").read_text().split()[-20:]))


def child(mood, options=""):
    return f"exec:{shlex.join([sys.executable, '-S', 'a child.py', mood])}{options}"


def test_an_external_algorithm_plays_like_its_python_twin():
    game = "planted,away=1/2", 3, 8
    native = duel(Follow, *game, epsilon=2)
    assert list(duel(child("fine"), *game, epsilon=2).trace.steps()) == list(native.trace.steps())
    assert replay(child("fine"), native.trace).cost == native.cost > 0


def test_an_external_adversary_sees_moves_unless_it_is_oblivious():
    assert duel(Follow, child("fine", ",edges=1"), 2, 4, epsilon=1).merges == 1
    assert duel(Follow, child("fine", ",edges=1,oblivious=true"), 2, 4, epsilon=1).merges == 1
    assert Path("seen").read_text() == "[][[0, 1]]nullnull"


def test_a_program_that_offers_a_report_is_asked_for_it():
    game = duel(child("fine", ",report=1,@a"), child("fine", ",@b,report=2.5"), 2, 4, epsilon=1)
    assert (dict(game.algorithm_report), dict(game.adversary_report)) == (
        {"luck": 1},
        {"luck": 2.5},
    )
    assert (game.algorithm, game.adversary, game.merges) == ("a", "b", 2)
    silent = duel(child("fine"), child("fine"), 2, 4, epsilon=1)
    assert not silent.algorithm_report
    assert not silent.adversary_report
    with pytest.raises(RuleBroken, match="a report as a JSON object"):
        duel(child("fine", ",report=7"), "planted", 2, 4, epsilon=1)


@pytest.mark.parametrize(
    ("mood", "message"),
    [
        ("hangs", "(?s)no answer within 2 s.*last words"),
        ("dies", "(?s)exited with status 3.*last words"),
        ("floods", "(?s)bytes on one line.*last words"),
        ("shouts", "(?s)no answer within 2 s.*xxx"),
        ("babbles", "debug output.*not a JSON object"),
        ("repeats", '"step": 2'),
        ("garbles", "a list of"),
        ("future", '"protocol": 1'),
    ],
)
def test_a_misbehaving_child_gets_a_clear_error(mood, message):
    with pytest.raises(RuleBroken, match=message) as caught:
        duel(child(mood, ",timeout=2"), "planted", 2, 4, epsilon=1)
    assert len(str(caught.value)) < 3000


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_takes_the_child_along(number):
    command = ["-m", "partlab", "duel", child("hangs"), "planted", "-l2", "-k4"]
    with subprocess.Popen([sys.executable, *command]) as parent:
        while not Path("pids").read_text():
            assert parent.poll() is None
            time.sleep(0.05)
        time.sleep(0.3)
        parent.send_signal(number)
    time.sleep(0.2)
    assert not any(map(alive, Path("pids").read_text().split()))


def test_no_shell_is_involved():
    duel(child("fine") + " $(touch made) ; touch made > made", "planted", 2, 4, epsilon=1)
    assert not Path("made").exists()
    with pytest.raises(InputError, match="no program"):
        duel("exec:./missing", "planted", 2, 4)


def test_fuzz_and_sweep():
    found = fuzz(child("fine"), servers=2, k=2, epsilon=0).counterexample
    assert (found.check, len(found.trace)) == ("capacity", 1)
    grid = {"adversaries": "planted", "servers": 2, "k": 4, "epsilon": 1, "timeout": 3}
    study = sweep({**grid, "algorithms": [child("fine"), child("hangs")]}, "out")
    assert [row["status"] for row in study.rows()] == ["ok", "timeout"]
    Path("a child.py").write_text(CHILD + "\n")
    assert sweep({**grid, "algorithms": child("fine")}, "out").played == 1


@pytest.mark.skipif(not shutil.which("node"), reason="needs Node.js")
def test_the_javascript_example():
    spec = f"exec:node {shlex.quote(str(ROOT / 'examples' / 'follow.js'))},deterministic=true"
    game = "yao-matching", 4, 16
    assert duel(spec, *game, epsilon=3).cost == duel(Follow, *game, epsilon=3).cost
    with pytest.raises(OutOfRange, match="needs ε"):
        duel(spec, *game)
