"""`fuzz --max-ratio` meets the built-in adversaries, and takes a law."""

import json
import math
from fractions import Fraction

import pytest
from helpers import run

from partlab import InputError, assert_legal, duel, fuzz, replay

SMALL = {"servers": 2, "k": 8, "examples": 5}


@pytest.fixture(autouse=True)
def _own_temporary_folder(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))


def test_a_bound_that_only_a_built_in_adversary_breaks(tmp_path):
    sizes = "-l", 2, "-k", 64, "--epsilon", "1/8"
    options = "--max-ratio", "k/2", "--examples", 1, "--trace", tmp_path / "bug.jsonl", "--json"
    done = run("fuzz", "greedy", *sizes, *options)
    answer = json.loads(done.stdout)
    assert (done.returncode, answer["games"], answer["counterexample"]["check"]) == (1, 0, "ratio")
    game = replay("greedy", tmp_path / "bug.jsonl", strict=True)
    assert 32 < game.ratio <= 33
    assert game.merges < duel("greedy", "seed-swap,m=1", 2, 64).merges


def test_assert_legal_is_decided_by_the_worst_built_in_game():
    found = fuzz("greedy", max_ratio=100, epsilon="1/8", **SMALL)
    (row,) = found.rows()
    assert row == {"servers": 2, "k": 8, "epsilon": 0.125, "ratio": float(found.worst_ratio)}
    assert found.worst_ratio >= duel("greedy", "seed-swap,m=1", 2, 8).ratio
    assert_legal("greedy", max_ratio=found.worst_ratio, epsilon="1/8", **SMALL)
    with pytest.raises(AssertionError, match=r"Failed \(ratio\)"):
        assert_legal("greedy", max_ratio=found.worst_ratio - 0.01, epsilon="1/8", **SMALL)


def test_rounding_does_not_refute_a_tight_law():
    worst = fuzz("greedy", max_ratio=100, epsilon=0, **SMALL).worst_ratio
    assert fuzz("greedy", max_ratio=lambda k: math.nextafter(worst, 0), epsilon=0, **SMALL).ok


@pytest.mark.parametrize(
    "bound", ["1/epsilon", lambda a, b, c: 1 / c, lambda k: math.inf, lambda k: math.nan, math.inf]
)
def test_an_infinite_or_undefined_bound_claims_nothing(bound):
    found = fuzz("greedy", max_ratio=bound, epsilon=0, **SMALL)
    assert found.ok
    assert found.unclaimed_games == found.games > 0
    assert "the ratio was not checked" in str(found)


def test_shrinking_does_not_flee_to_where_the_law_is_tiny():
    found = fuzz("greedy", max_ratio="l*log(k)/epsilon", max_k=16, examples=5)
    assert found.counterexample.check == "ratio"
    assert Fraction(0) < found.counterexample.trace.rules.epsilon <= 2


@pytest.mark.parametrize(("bound", "message"), [("k k", "does not parse"), (-1, "at least 0")])
def test_bad_bounds(bound, message):
    with pytest.raises(InputError, match=f"--max-ratio.*{message}"):
        fuzz("greedy", max_ratio=bound, **SMALL)
