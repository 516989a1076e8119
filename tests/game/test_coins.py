"""An algorithm has `self.rng` without writing `start`."""

from dataclasses import dataclass
from random import Random

import pytest
from helpers import script

from partlab import Algorithm, duel, fuzz, make_room
from partlab.game.players import stream


class Draws(Algorithm):
    def serve(self, board, small, large):
        make_room(board, small, large)

    def report(self):
        return {"coin": self.rng.random()}


def coin(algorithm, seed=0):
    return duel(algorithm, script((0, 1)), 2, 2, seed=seed).algorithm_report["coin"]


class Starts(Draws):
    def start(self, board, rng):
        assert self.rng is rng


class Slotted(Draws):
    __slots__ = ("memory",)


@dataclass(frozen=True, slots=True)
class Frozen(Draws):
    option: int = 0


@pytest.mark.parametrize("kind", [Draws, Starts, Slotted, Frozen])
def test_each_game_brings_its_own_stream(kind):
    instance = kind()
    for seed in 1, 2:
        assert coin(instance, seed) == stream(seed, "algorithm").random()
    assert vars(instance) == {}


class Fixed:
    def random(self):
        return 7


class InInit(Draws):
    def __init__(self):
        self.rng = Fixed()


class InStart(Draws):
    def start(self, board, rng):
        self.rng = Fixed()
        super().start(board, rng)


class OnClass(Draws):
    rng = Fixed()


class Lender:
    rng = property(lambda self: Fixed())


class AsProperty(Lender, Draws):
    pass


class FromLaterBase(Draws, Lender):
    pass


@pytest.mark.parametrize("kind", [InInit, InStart, OnClass, AsProperty, FromLaterBase])
def test_a_class_keeps_an_rng_of_its_own(kind):
    assert coin(kind) == 7


def test_a_dataclass_may_still_require_a_field_called_rng():
    @dataclass
    class Given(Draws):
        rng: Fixed
        option: int

    assert coin(Given(Fixed(), 1)) == 7


def test_a_stream_given_to_start_by_hand_lasts_until_the_next_game():
    instance, own = Draws(), Random(5)
    with pytest.raises(AttributeError, match="only during a game"):
        instance.report()
    instance.start(None, own)
    assert instance.rng is own
    assert coin(instance, 3) == stream(3, "algorithm").random()


def test_a_game_within_a_game_leaves_the_stream_alone():
    class Rehearses(Draws):
        def serve(self, board, small, large):
            coin(Draws, 9)

    assert coin(Rehearses, 1) == stream(1, "algorithm").random()


def test_the_stream_reaches_an_algorithm_that_the_fuzzer_wraps():
    assert fuzz(Starts, examples=3).ok
