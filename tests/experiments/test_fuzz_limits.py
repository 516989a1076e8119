import shlex
from itertools import count
from types import SimpleNamespace

import pytest

from partlab import InputError, OutOfRange, fuzz, fuzz_adversary, replay, verify
from partlab.algorithms.greedy import Greedy


@pytest.fixture
def clock(monkeypatch, tmp_path):
    """A second passes whenever the fuzzer looks, so these tests do not depend on the machine."""
    ticks = SimpleNamespace(monotonic=count().__next__)
    for module in "budget", "campaign":
        monkeypatch.setattr(f"partlab.experiments.search.fuzzing.{module}.time", ticks)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    return ticks.monotonic


def test_time_is_shared_among_the_sizes_and_then_the_search_ends(clock):
    result = fuzz("greedy", time_limit=400, max_k=12)
    assert (result.ok, result.cut_short) == (True, True)
    assert 400 < clock() < 800
    assert min(r.vertices for r in result.sizes) <= 12 < 64 < max(r.vertices for r in result.sizes)
    assert fuzz_adversary("planted", time_limit=50, max_k=4).cut_short


def test_a_time_limit_alone_lifts_the_number_of_games(clock, monkeypatch):
    monkeypatch.setattr("partlab.experiments.search.fuzzing.campaign.DEFAULT_EXAMPLES", 5)
    assert fuzz("greedy", time_limit=300, servers=2, k=2).games > 10
    result = fuzz("greedy", time_limit=10**6, examples=8, servers=2, k=2)
    assert (result.games, result.cut_short) == (8, False)


def test_no_game_in_time_is_no_pass(clock):
    with pytest.raises(InputError, match="raise --time-limit"):
        fuzz("greedy", time_limit=0.5)


def test_a_failure_is_kept_when_time_ends_the_shrinking(clock):
    class Idle(Greedy):
        def serve(self, board, small, large):
            pass

    def wait(stage, *_):
        while stage == "shrinking" and clock() < 2000:
            pass

    result = fuzz(Idle, time_limit=1000, servers=2, k=4, progress=wait)
    assert (result.counterexample.check, result.cut_short) == ("pieces together", True)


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
