"""Each quick path must lead where the plain one does."""

from collections import Counter
from itertools import combinations
from random import Random

import pytest
from ilp_support import SETTINGS, hostile_edges, play

from partlab import duel
from partlab.algorithms import nearest_plan as repacking
from partlab.algorithms.ilp.algorithm import IlpDeterministic, IlpRandomized
from partlab.algorithms.room import lightest
from partlab.opt.packing.subsets import volume
from partlab.support.budget import Meter


@pytest.mark.parametrize("algorithm", [IlpDeterministic, IlpRandomized])
@pytest.mark.parametrize(("k", "epsilon", "options"), SETTINGS)
def test_merging_at_home_is_the_general_step(algorithm, k, epsilon, options):
    class Plain(algorithm):
        def serve(self, board, small, large):
            self._serve(small.vertex, large.vertex)

    constants = {option[0]: int(option[2:]) for option in options.split(",")[1:]}
    for seed in range(3):
        edges = hostile_edges(3, k, Random(seed))
        quick, plain = (
            play(kind(**constants), edges, 3, k, epsilon, time_limit=0)
            for kind in (algorithm, Plain)
        )
        assert list(quick.trace.steps()) == list(plain.trace.steps())
        assert quick.algorithm_report == plain.algorithm_report
        assert sum(quick.algorithm_report["cost_by_cause"].values()) == quick.cost


def test_lightest_is_the_least_of_all_subsets():
    rng = Random(0)
    for _ in range(300):
        pieces, needed = rng.choices(range(1, 12), k=rng.randint(0, 6)), rng.randint(1, 25)
        sums = [sum(some) for n in range(7) for some in combinations(pieces, n)]
        found = lightest(Counter(pieces), needed)
        assert (found and volume(found)) == min((s for s in sums if s >= needed), default=None)
        assert Counter(found) <= Counter(pieces)


@pytest.mark.parametrize("name", ["nearest-initial", "majority-vote"])
def test_a_remembered_repacking_gives_the_same_game_and_is_charged_the_same(name, monkeypatch):
    def game():
        before = Meter.work
        result = duel(name, "doubling", 4, 64, time_limit=0)
        return list(result.trace.steps()), result.algorithm_report, Meter.work - before

    repacking._remembered.cache_clear()
    first = game()
    assert first[2] > 0
    monkeypatch.setattr(repacking, "nearest", None)
    assert game() == first
