import warnings
from typing import ClassVar

import pytest

from partlab import Algorithm, duel, expected_ratio, make_room, replay, score
from partlab.algorithms.greedy import Greedy


class Patient(Algorithm):
    deterministic = True

    def __init__(self):
        self.served = 0

    def serve(self, board, small, large):
        self.served += 1
        make_room(board, *((small, large) if self.served <= 10 else (large, small)))


def test_an_instance_that_has_played_is_noted_and_can_still_be_looked_at():
    player = Patient()
    first = duel(player, "tug", 2, 16)
    assert (first.ratio, first.repeatable, player.served) == (43, True, first.merges)
    with pytest.warns(UserWarning, match="has played before"):
        later = [duel(player, "tug", 2, 16), replay(player, first.trace)]
    for game in later:
        assert not game.repeatable
        assert "self.served" in game.to_json()["warnings"][-1]
    with pytest.warns(UserWarning, match="has played before"):
        assert "has played before" in expected_ratio(player, "tug", 2, 16, seeds=10).notes[0]


def test_a_fresh_instance_and_one_without_state_repeat():
    with warnings.catch_warnings(action="error"):
        assert expected_ratio(Patient(), "tug", 2, 16, seeds=10).expected_ratio == 43
        for player in Greedy(), Patient:
            assert [duel(player, "tug", 2, 16).repeatable for _ in range(2)] == [True, True]


def test_a_list_on_the_class_is_noted_only_if_a_game_changes_it():
    class Shared(Greedy):
        weights: ClassVar = {"a": [1, 2]}
        seen: ClassVar = {"sizes": []}

        def serve(self, board, small, large):
            if self.weights["a"][0] > 1:
                self.seen["sizes"].append(small.size)
            super().serve(board, small, large)

    assert duel(Shared, "tug", 2, 8).repeatable
    Shared.weights["a"][0] = 2
    assert duel(Shared, "tug", 2, 8).repeatable
    with pytest.warns(UserWarning, match=r"Shared\.seen"):
        assert not duel(Shared, "tug", 2, 8).repeatable
    with pytest.warns(UserWarning, match=r"Shared\.seen"):
        assert score(Shared, 2, 2).ok


def test_an_adversary_object_is_noted_too():
    class Counting:
        games = 0

        def __call__(self, board, rng):
            self.games += 1
            yield 0, self.games

    adversary = Counting()
    assert duel("greedy", adversary, 2, 8).repeatable
    with pytest.warns(UserWarning, match="instance of Counting"):
        assert not duel("greedy", adversary, 2, 8).repeatable
