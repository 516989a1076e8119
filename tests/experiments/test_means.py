import json
from fractions import Fraction

from support import run

from partlab import duel, expected_ratio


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
