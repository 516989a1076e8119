import json
import shlex
import time
from random import Random

import pytest
from helpers import run, script

from partlab import (
    Algorithm,
    InputError,
    OutOfRange,
    duel,
    expected_ratio,
    make_room,
    oblivious,
    score,
)
from partlab.algorithms.greedy import Greedy
from partlab.algorithms.ilp.algorithm import IlpDeterministic
from partlab.algorithms.ilp.constants import by_hand
from partlab.experiments.search.tuning import climb, ladder
from partlab.game.rules import DEFAULT_EPSILON

PATIENT = {"time_limit": 600}


def test_the_command_gives_each_worst_game_and_duel_repeats_it():
    found = json.loads(run("score", "cheapest", "greedy", "-l", 3, "-k", 64, "--json").stdout)
    assert (found["servers"], found["k"], found["capacity"]) == (3, 64, 72)
    cheapest, greedy = found["scores"]
    assert cheapest["against"]["tug"] == 59
    assert (greedy["worst"], greedy["worst_is"]) == (63, "at least")
    for entry in found["scores"]:
        for name, cell in entry["cells"].items():
            assert float(duel(entry["algorithm"], cell["adversary"], 3, 64).ratio) == cell["ratio"]
            assert entry["against"][name] <= entry["worst"]
    assert 1 < found["floor"] <= cheapest["worst"]
    assert "pivot" in found["skipped"]


@pytest.mark.parametrize("constants", [(None, None, None), (3, 0, 11)])
def test_it_finds_the_ball_for_constants_that_it_cannot_read(constants):
    class Hidden(Algorithm):
        def start(self, board, rng):
            inner = IlpDeterministic("derived", *constants)
            inner.start(board, rng)
            self.serve = inner.serve

    known = by_hand(256, DEFAULT_EPSILON, *constants)
    informed = duel(Hidden, f"ping-pong,m={known.f + 1},v={2 * known.g + 1}", 2, 256)
    assert score(Hidden, 2, 256, **PATIENT).scores[0].worst >= informed.ratio > 400


def test_coins_are_scored_on_frozen_edges_and_the_command_repeats_the_mean():
    cell = score("ilp-randomized", 6, 16, **PATIENT).scores[0].cells["doubling"]
    assert cell.ratio_is == "estimate"
    assert cell.interval[0] < cell.ratio < cell.interval[1]
    again = json.loads(run(*shlex.split(cell.command)[1:], "--json").stdout)
    assert (again["expected_ratio"], again["notes"]) == (float(cell.ratio), [])


def test_a_users_adversary_has_its_options_searched_unless_they_are_given(tmp_path):
    path = tmp_path / "mine.py"
    path.write_text(
        "def attack(board, rng, feeds=1):\n"
        "    yield 0, board.k\n"
        "    yield from ((v, 0) for v in range(1, feeds + 1))\n"  # breaks the promise if long
    )
    specs = [str(path), f"{path},feeds=0"]
    free, given = map(score("greedy", 2, 8, adversaries=specs).scores[0].cells.get, specs)
    assert free.ratio == max(duel("greedy", f"{path},feeds={n}", 2, 8).ratio for n in range(7))
    assert given.adversary == specs[1]
    assert given.ratio < free.ratio


def test_a_hung_or_illegal_game_marks_its_cell_and_the_rest_go_on():
    class Moody(Greedy):
        def serve(self, board, small, large):
            if (small.vertex, large.vertex) == (7, 3):
                time.sleep(600)
            if (small.vertex, large.vertex) != (7, 2):
                super().serve(board, small, large)

    found = score(Moody, 2, 4, adversaries=[script((7, 3)), script((7, 2))], time_limit=0.5)
    hung, illegal = (found.scores[0].cells[name] for name in ("attack", "attack'"))
    assert (hung.ratio, hung.ratio_is, illegal.ratio_is) == (None, "too slow", "broken")
    assert "still apart" in illegal.error
    assert found.scores[0].worst > 1
    assert not found.ok
    assert any("time limit" in note for note in found.notes())


def test_bad_input_is_refused_before_any_game():
    with pytest.raises(InputError, match="no algorithm 'gredy'"):
        score(["greedy", "gredy"])
    with pytest.raises(OutOfRange):
        score("optimal-algorithm")
    with pytest.raises(InputError, match="time limit"):
        score("greedy", time_limit=0)


@pytest.mark.parametrize("edge", [1, 7, 133, 999])
def test_climbing_finds_the_edge_of_a_cliff(edge):
    assert climb(lambda n: n if n <= edge else 0, 1, 1000, ladder(1000, 2)) == edge


def test_a_mean_is_total_cost_over_total_opt_and_says_what_weakens_it():
    games = [duel("ilp-randomized", "doubling", 6, 16, seed=seed) for seed in (3, 4, 5)]
    mean = expected_ratio("ilp-randomized", "doubling", 6, 16, seeds=3, seed=3)
    assert mean.expected_ratio * sum(g.opt.upper for g in games) == sum(g.cost for g in games)
    assert [note.split()[1] for note in mean.notes] == ["adaptive", "few"]
    with pytest.raises(InputError, match="--seed 5"):
        expected_ratio("greedy", "tug", 2, 8, seeds=3, seed=3, freeze=4)


def test_a_floor_needs_its_adversary_in_range_even_if_no_game_ends():
    found = score("greedy", 40, 1, time_limit=1e-9)
    assert (found.floor, found.scores[0].worst, found.scores[0].worst_is) == (1, None, "unknown")


def test_a_game_that_does_not_repeat_is_refused():
    coins = Random(0)

    class Unseeded(Greedy):
        def serve(self, board, small, large):
            make_room(board, *coins.sample([small, large], 2))

    with pytest.raises(InputError, match="one seed gave two games"):
        score(Unseeded, 2, 32)


def test_an_oblivious_adversary_stays_blind():
    peek = oblivious(lambda board, rng: [(board.load(0), 0)])
    cell = score("greedy", 2, 4, adversaries=peek).scores[0].cells["<lambda>"]
    assert "cannot see placements" in cell.error
