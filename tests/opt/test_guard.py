"""HiGHS and Ctrl-C. The searches here would run for hours, so ending at all is the check."""

import ctypes
import json
import os
import signal
import subprocess
import sys
import threading
from contextlib import contextmanager
from fractions import Fraction
from random import Random

import pytest
from typer.testing import CliRunner

import partlab
from partlab.checker.traces import Recount
from partlab.cli.app import app
from partlab.opt import guard, highs
from partlab.opt.minimax.search import Minimax
from partlab.support.budget import Budget, Undecided
from partlab.support.interrupts import accepting_best_so_far

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")


@pytest.fixture(autouse=True)
def usual_ctrl_c():
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job has none
    yield
    signal.signal(signal.SIGINT, before)


def press():
    os.kill(os.getpid(), signal.SIGINT)


def before_each(monkeypatch, owner, name, action):
    original = getattr(owner, name)

    def wrapped(*arguments, **options):
        action(*arguments)
        return original(*arguments, **options)

    monkeypatch.setattr(owner, name, wrapped)


@contextmanager
def soon(action):
    timer = threading.Timer(0.3, action)
    timer.start()
    yield
    timer.join()


def market_split():
    """Cornuéjols and Dawande's problem, with slack: easy to satisfy, and hopeless to prove."""
    rng, model = Random(0), highs.HighsModel()
    rows = [model.row(1500, 1500) for _ in range(7)]
    for _ in range(60):
        model.variable(0, 1, [(row, rng.randrange(100)) for row in rows])
    for row in rows:
        model.variable(1, 1500, [(row, 1)])
    return model


@pytest.fixture(scope="module")
def tight_game(tmp_path_factory):
    path = tmp_path_factory.mktemp("tight") / "game.jsonl"
    partlab.duel("greedy", "planted,away=1,shape=path,stop=0.98", 32, 256, time_limit=0, trace=path)
    return path


def test_what_compiled_code_prints_stays_off_standard_output(monkeypatch, capfd):
    before_each(monkeypatch, highs, "milp", lambda *_: ctypes.CDLL(None).printf(b"debugging"))
    result = partlab.duel("greedy", "planted,away=1,shape=path,stop=0.7", 6, 16)
    os.write(1, b"mine")
    out, err = capfd.readouterr()
    assert (result.opt.exact, out, err[:9]) == (True, "mine", "debugging")


def test_ctrl_c_stops_highs_itself():
    with soon(press), pytest.raises(KeyboardInterrupt):
        market_split().solve()
    guard._wait_for_highs()
    assert not guard.still_running()


def test_a_hurried_solve_gives_what_it_has():
    budget = Budget()
    with soon(budget.expire):
        values, bound = market_split().solve(budget.part())
    assert bound < sum(values[60:])


def test_a_call_that_cannot_be_hurried_is_left_behind():
    release = threading.Event()
    with pytest.raises(Undecided):
        guard.guarded(release.wait, Budget(seconds=0))
    assert guard.guarded(lambda: 7) == 7
    with pytest.raises(ZeroDivisionError):
        guard.guarded(lambda: 1 // 0)
    assert guard.still_running()
    release.set()


@pytest.mark.parametrize("local", ["highs", "renamed"])
def test_a_solver_with_other_private_names_is_left_behind_and_waited_for(local):
    release, names = threading.Event(), {}
    exec(f"def _highs_wrapper({local}): {local}.wait()", names)
    with pytest.raises(Undecided):
        guard.guarded(lambda: names["_highs_wrapper"](release), Budget(seconds=0))
    assert guard.still_running()
    release.set()
    guard._wait_for_highs()
    assert not guard.still_running()


def test_ctrl_c_stops_the_checker_where_it_is(monkeypatch, tight_game):
    steps = []
    before_each(monkeypatch, Recount, "step", lambda *_: (steps.append(1), press()))
    with pytest.raises(KeyboardInterrupt):
        partlab.verify(tight_game)
    assert steps == [1]


def test_opt_gives_its_best_so_far(monkeypatch, tight_game):
    before_each(monkeypatch, highs, "milp", lambda *_: press())
    done = CliRunner().invoke(app, ["opt", str(tight_game), "--time-limit", "1e5", "--json"])
    found = json.loads(done.stdout)
    assert "Interrupted" in done.stderr
    assert 0 < found["lower"] < found["upper"]
    assert found["placement"]
    with pytest.raises(KeyboardInterrupt):
        partlab.optimum(tight_game, time_limit=1e5)


@pytest.mark.parametrize("from_python", [False, True])
def test_solve_gives_its_best_so_far_and_its_certificate(monkeypatch, tmp_path, from_python):
    def press_after_a_win(self, graph, ratio, smaller=None, *_):
        if smaller:
            press()

    whole, path = partlab.solve(2, 5).value, tmp_path / "proof.jsonl"
    before_each(monkeypatch, Minimax, "__init__", press_after_a_win)
    if from_python:
        with pytest.raises(KeyboardInterrupt, match="between"):
            partlab.solve(2, 5, certificate=path)
    else:
        done = CliRunner().invoke(app, ["solve", "-l", "2", "-k", "5", "--certificate", str(path)])
        assert "between" in done.stdout
        assert "Interrupted" in done.stderr
    assert partlab.verify(path).valid
    assert 1 < Fraction(json.loads(path.read_text().splitlines()[0])["value"]) <= whole


@pytest.mark.parametrize("algorithm", ["greedy", "nearest-initial"])  # in OPT, and in a step
def test_ctrl_c_stops_a_duel(monkeypatch, algorithm):
    before_each(monkeypatch, highs, "milp", lambda *_: press())
    game = [algorithm, "planted,away=1,shape=path,stop=0.7", "-l", "6", "-k", "16", "--json"]
    done = CliRunner().invoke(app, ["duel", *game])
    assert (done.exit_code, done.stdout) == (130, "")


@pytest.mark.parametrize("early", [False, True])
def test_a_search_of_a_players_own_is_never_cut_short(monkeypatch, tight_game, early):
    class Asks(partlab.Algorithm):
        def __init__(self):
            if early:
                self.start(None, None)

        def start(self, board, rng):
            partlab.optimum(tight_game, time_limit=1e5)

    before_each(monkeypatch, highs, "milp", lambda *_: press())
    with accepting_best_so_far(), pytest.raises(KeyboardInterrupt):
        partlab.duel(Asks, "planted", 2, 2)


def test_python_does_not_abort_when_highs_returns_as_it_shuts_down():
    program = (
        "import os, signal, threading, test_guard as t\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "t.guard._GRACE_SECONDS = 0\n"
        "threading.Timer(0.3, t.press).start()\n"
        "try: t.market_split().solve(t.Budget(seconds=0.35))\n"
        "except KeyboardInterrupt: print('stopped')\n"
    )
    command = [sys.executable, "-c", program]
    done = subprocess.run(command, cwd=os.path.dirname(__file__), capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "stopped\n")


def test_the_command_line_does_not_wait_for_a_highs_that_will_not_stop(tight_game):
    program = (
        "import os, signal, threading, types\n"
        "from partlab.cli.app import main\n"
        "from partlab.opt import highs\n"
        "def _highs_wrapper(*_, **options):\n"
        "    highs = types.SimpleNamespace(setOptionValue=lambda *_: None)\n"
        "    os.kill(os.getpid(), signal.SIGINT)\n"
        "    threading.Event().wait()\n"
        "highs.milp = _highs_wrapper\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "main()\n"
    )
    command = [sys.executable, "-c", program, "opt", tight_game, "--json"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert (done.returncode, json.loads(done.stdout)["exact"]) == (0, False)
