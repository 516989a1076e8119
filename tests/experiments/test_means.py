import json
from fractions import Fraction

import pytest
from helpers import PLAYERS, run

from partlab import RuleBroken, duel, expected_ratio, sweep, verify
from partlab.experiments.measure.estimates import estimate


def test_seeds_give_mean_cost_over_mean_opt_inside_its_interval():
    done = run("duel", "greedy", "yao-matching", "-l", 2, "-k", 8, "--seeds", 12, "--json")
    found = json.loads(done.stdout)
    games = [duel("greedy", "yao-matching", 2, 8, seed=seed) for seed in range(12)]
    mean = Fraction(sum(game.cost for game in games), sum(game.opt.upper for game in games))
    assert (found["seeds"], found["expected_ratio"], found["notes"]) == (12, float(mean), [])
    assert found["interval"][0] < mean < found["interval"][1]


def test_an_interval_that_says_little_is_called_so():
    assert expected_ratio("greedy", "yao-matching", 2, 8, seeds=1).interval is None
    assert "too few seeds" in expected_ratio("greedy", "yao-matching", 2, 8, seeds=9).notes[0]
    assert "all seeds gave one result" in expected_ratio("greedy", "tug", 2, 8, seeds=10).notes[0]


@pytest.mark.parametrize("freeze", [None, 0])
def test_the_trace_holds_the_game_with_the_highest_ratio(freeze, tmp_path):
    game, path = ("ilp-randomized", "doubling", 6, 16), tmp_path / "worst.jsonl"
    mean = expected_ratio(*game, seeds=8, seed=1, freeze=freeze, trace=path)
    edges = list(duel(*game).trace.edges())
    adversary = "doubling" if freeze is None else lambda *_: edges
    games = [duel(game[0], adversary, 6, 16, seed=seed) for seed in range(1, 9)]
    worst = max(games, key=lambda each: each.ratio)
    assert worst.ratio > mean.expected_ratio
    header, *_, ending = map(json.loads, path.read_text().splitlines())
    assert (header["seed"], ending["cost"]) == (worst.seed, worst.cost)
    assert header["adversary"] == ("doubling" if freeze is None else "doubling, frozen at seed 0")
    assert mean.notes[-1].endswith(f"seed {worst.seed}")
    assert verify(path).lower_established


def test_the_trace_holds_the_game_in_which_a_rule_was_broken(tmp_path):
    def careless(board, rng):
        yield from [(0, 2), (0, 1)]

    with pytest.raises(RuleBroken):
        expected_ratio("greedy", careless, 2, 2, seeds=3, trace=tmp_path / "broken.jsonl")
    assert "larger than k" in verify(tmp_path / "broken.jsonl").problem


def test_an_interval_never_reaches_below_0():
    assert estimate([(1, 1), (9, 1)]).low == 0


def test_a_sweep_gives_the_interval_of_duel_where_opt_is_0_at_some_seeds(tmp_path):
    adversary = str(PLAYERS / "sometimes_free.py")
    grid = {"algorithms": "greedy", "adversaries": adversary, "servers": 2, "k": 16, "seeds": 30}
    assert 0 in [row["opt_upper"] for row in sweep(grid, tmp_path, jobs=1).rows()]
    assert "≈ 2.38 [2.11, 2.54] (30)" in (tmp_path / "tables" / "comparison.csv").read_text()
    assert "2.11 to 2.54" in str(expected_ratio("greedy", adversary, 2, 16, seeds=30))
    page = (tmp_path / "report.html").read_text()
    assert ("≈ marks" in page, "‡ marks" in page) == (True, False)
