import json

import pytest
from typer.testing import CliRunner

from partlab import InputError, RuleBroken, attack, duel, expected_ratio, make_room, verify
from partlab.algorithms.greedy import Greedy
from partlab.cli.app import app


def test_from_scratch_it_writes_a_short_script_that_keeps_its_growth(tmp_path):
    path = tmp_path / "worst.py"
    found = attack("greedy", 2, 512, budget=600, from_scratch=True, script=path)
    assert found.ratio >= 0.8 * duel("greedy", "seed-swap,m=1", 2, 512).ratio
    assert len(path.read_text().splitlines()) < 40
    assert duel("greedy", str(path), 2, 512).ratio == found.script_ratio >= 0.8 * found.ratio
    assert duel("greedy", str(path), 2, 2048).ratio >= 3 * found.script_ratio


def test_a_seed_repeats_the_default_budget_above_the_old_limit(monkeypatch):
    monkeypatch.setattr("partlab.experiments.search.attacks.state.DEFAULT_WORK", 1_500_000)
    first, second = (attack("greedy", 2, 2100, seed=3) for _ in range(2))
    assert (first.games, first.witness.trace) == (second.games, second.witness.trace)
    assert first.stopped_by is None
    assert first.ratio >= 2099


def test_a_tiny_winner_is_printed_and_saved_as_its_edges(tmp_path):
    path = tmp_path / "worst.py"
    done = CliRunner().invoke(app, ["attack", "greedy", "-l", "3", "-k", "2", "--script", path])
    assert "Edges: (" in done.output
    assert duel("greedy", str(path), 3, 2).ratio == attack("greedy", 3, 2, script=path).ratio > 1


def test_only_a_script_from_attack_is_replaced(tmp_path):
    (path := tmp_path / "mine.py").write_text("my work")
    with pytest.raises(InputError, match="not a script from attack"):
        attack("greedy", 2, 2, script=path)
    assert path.read_text() == "my work"


def test_a_players_name_stays_a_comment(tmp_path):
    odd = type("x\nraise SystemExit # coding: utf-7", (Greedy,), {})
    attack(odd, 2, 2, script=tmp_path / "worst.py")
    assert duel("greedy", str(tmp_path / "worst.py"), 2, 2).ratio == 1


def test_a_file_is_run_afresh_for_each_game(tmp_path):
    (path := tmp_path / "once.py").write_text(
        "from partlab import Algorithm, make_room\n"
        "started = []\n"
        "class Once(Algorithm):\n"
        "    def start(self, board, rng):\n"
        "        assert not started\n"
        "        started.append(self)\n"
        "    serve = staticmethod(make_room)\n"
    )
    assert attack(str(path), 2, 2).games > 1


def test_against_coins_the_script_has_the_ratio_that_was_measured(tmp_path):
    class Coin(Greedy):
        def start(self, board, rng):
            self.rng = rng

        def serve(self, board, small, large):
            make_room(board, *self.rng.sample([small, large], 2))

    path = str(tmp_path / "worst.py")
    found = attack(Coin, 2, 16, budget=600, script=path)
    again = expected_ratio(Coin, path, 2, 16, freeze=0, seed=5, seeds=found.seeds)
    assert found.script_ratio == found.ratio == again.expected_ratio


def test_many_servers_and_vertices(tmp_path):
    path = str(tmp_path / "worst.py")
    found = attack("greedy", 5, 832, budget=250, script=path)
    assert duel("greedy", path, 5, 832).ratio == found.script_ratio > 800


STOPS = """
import time
from partlab.algorithms.greedy import Greedy

class Stops(Greedy):
    def __init__(self, how):
        self.how = how

    def serve(self, board, small, large):
        if board.k < 256 and self.how == "interrupt":  # only after the built-ins have played
            raise KeyboardInterrupt
        if board.k < 256 and self.how == "hang":
            time.sleep(600)
        if board.k == 256:
            super().serve(board, small, large)
"""


@pytest.fixture
def stops(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "stops.py").write_text(STOPS)


@pytest.mark.usefixtures("stops")
def test_ctrl_c_gives_the_best_so_far_and_its_files():
    words = "attack stops.py,how=interrupt -l 2 -k 256 --json --trace t.jsonl --script s.py"
    found = json.loads(CliRunner().invoke(app, words).stdout)
    assert (found["stopped_by"], found["ratio"] >= 127) == ("Ctrl-C", True)
    assert verify("t.jsonl").cost == found["cost"] == duel("greedy", "s.py", 2, 256).cost
    with pytest.raises(KeyboardInterrupt):
        attack("stops.py,how=interrupt", 2, 256)


@pytest.mark.usefixtures("stops")
def test_the_time_limit_ends_even_a_step_that_hangs():
    found = attack("stops.py,how=hang", 2, 256, time_limit=2)
    assert (found.stopped_by, found.ratio > 1) == ("the clock", True)


@pytest.mark.usefixtures("stops")
def test_only_the_size_asked_must_be_served_legally():
    assert attack("stops.py,how=idle", 2, 256, budget=40).ratio >= 255
    with pytest.raises(RuleBroken):
        attack("stops.py,how=idle", 2, 64, budget=40)
