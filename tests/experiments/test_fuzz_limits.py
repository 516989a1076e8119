import shlex
import time
from itertools import count

import pytest
from helpers import PLAYERS

from partlab import InputError, OutOfRange, fuzz, fuzz_adversary, replay, verify
from partlab.algorithms.greedy import Greedy


@pytest.fixture(autouse=True)
def scratch(monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))


def test_time_is_shared_among_the_sizes_and_then_the_search_ends():
    result = fuzz("greedy", time_limit=3, examples=10**6, max_k=12)
    assert (result.ok, result.cut_short) == (True, True)
    assert min(r.vertices for r in result.sizes) <= 12 < 64 < max(r.vertices for r in result.sizes)
    assert fuzz_adversary("planted", time_limit=1, max_k=4).cut_short


def test_a_time_limit_alone_lifts_the_number_of_games():
    def stop_past_the_default(stage, done, total):
        if done > 1000:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fuzz("greedy", time_limit=10**6, servers=1, k=1, progress=stop_past_the_default)
    result = fuzz("greedy", time_limit=10**6, examples=8, servers=2, k=2)
    assert (result.games, result.cut_short) == (8, False)


def test_no_game_in_time_is_no_pass():
    with pytest.raises(InputError, match="raise --time-limit"):
        fuzz("greedy", time_limit=1e-9)


def test_a_failure_is_kept_when_time_ends_the_shrinking():
    class Idle(Greedy):
        def serve(self, board, small, large):
            pass

    def wait(stage, *_):
        time.sleep(2 if stage == "shrinking" else 0)

    result = fuzz(Idle, time_limit=2, servers=2, k=4, progress=wait)
    assert (result.counterexample.check, result.cut_short) == ("pieces together", True)


def test_an_endless_invariant_is_stopped_and_blamed():
    found = fuzz(str(PLAYERS / "endless_invariant.py"), step_limit=0.1, time_limit=3).counterexample
    assert found.check == "time limit"
    assert "in invariant" in found.reason


@pytest.mark.parametrize("method", ["__init__", "supports", "start", "report"])
def test_the_step_limit_covers_every_method(method):
    games = count()

    def slow(self, *arguments):
        if next(games) > 2:  # past the calls that choose the sizes
            time.sleep(60)
        return getattr(Greedy, method)(self, *arguments)

    found = fuzz(type("Slow", (Greedy,), {method: slow}), step_limit=0.1, servers=2, k=2, epsilon=0)
    assert found.counterexample.check == "time limit"


def test_the_largest_sizes_are_tried_and_not_passed():
    sizes = fuzz("greedy", examples=60, max_servers=2, max_k=11).sizes
    assert (max(r.servers for r in sizes), max(r.k for r in sizes)) == (2, 11)


def test_refused_sizes_cost_no_games():
    class Picky(Greedy):
        def start(self, board, rng):
            if board.servers != 3 or board.k not in (5, 7):
                raise OutOfRange("no")
            super().start(board, rng)

    assert fuzz(Picky, examples=30, max_k=16).games == 30
    with pytest.raises(InputError, match=r"none of the sizes tried \(no\)"):
        fuzz(Picky, max_k=2)


def test_an_adversary_that_needs_a_large_game_gets_one():
    def attack(board, rng):
        if board.k < 500:
            raise OutOfRange("no")
        yield 0, 1

    assert fuzz_adversary(attack, examples=50, servers=2, epsilon="1/8").games == 10
    assert fuzz_adversary("doubling", examples=50, max_k=8).games == 10


def test_the_worst_game_is_saved_with_the_ratio_that_was_reported(tmp_path):
    path = tmp_path / "worst.jsonl"
    result = fuzz("homing-randomized", examples=40, servers=3, k=6, worst=path)
    checked = verify(path)
    assert checked.valid
    assert checked.cost / checked.opt_upper == float(result.worst_ratio) > 1
    *_, seed = shlex.split(result.worst_command)
    assert replay("homing-randomized", path, strict=True, seed=int(seed)).cost == checked.cost


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"time_limit": 0}, "positive"),
        ({"time_limit": float("nan")}, "positive"),
        ({"max_k": 0}, "at least 1"),
        ({"k": 9, "max_k": 8}, "above --max-k"),
        ({"trace": "a.jsonl", "worst": "./a.jsonl"}, "two files"),
        ({"worst": __file__}, "is not a trace"),
    ],
)
def test_bad_limits_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        fuzz("greedy", **options)
