from collections import Counter

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment

from partlab import duel, optimum, verify
from partlab.opt.offline import assignment
from partlab.opt.offline.matching import match_in_rounds
from partlab.support.budget import Budget


@settings(max_examples=100)
@given(st.integers(1, 30), st.sampled_from([1, 3, 100]), st.randoms(use_true_random=True))
def test_the_rounds_find_the_best_matching_and_bound_it_when_cut_short(n, most, rng):
    gains = [{rng.randrange(n): rng.randint(1, most) for _ in range(3)} for _ in range(n)]
    table = np.array([[row.get(server, 0) for server in range(n)] for row in gains])
    best = table[linear_sum_assignment(table, maximize=True)].sum()
    for budget in Budget(seconds=0), Budget():
        chosen, doubled = match_in_rounds(gains, budget)
        assert min(doubled) >= 0
        bound = (sum(doubled) + (2 * table - doubled).max(axis=1).clip(0).sum()) // 2
        assert max(Counter(s for s in chosen if s >= 0).values(), default=1) == 1
        gained = sum(row.get(server, 0) for row, server in zip(gains, chosen, strict=True))
        assert gained <= best <= bound
    assert gained == bound


def test_a_large_assignment_keeps_to_the_time_limit(monkeypatch, tmp_path):
    game = duel("greedy", "planted,away=1", 40, 16)
    monkeypatch.setattr(assignment, "_MAX_STEPS_AT_ONCE", 0)
    cut = optimum(game.trace, time_limit=0)
    assert cut.lower <= game.opt.upper < cut.upper
    again = duel("greedy", "planted,away=1", 40, 16, trace=tmp_path / "game.jsonl")
    assert (again.opt.lower, again.opt.upper) == (game.opt.upper, game.opt.upper)
    assert verify(tmp_path / "game.jsonl").valid


def test_online_algorithms_keep_scipys_ties(monkeypatch):
    def costs():
        return [duel("nearest-initial", "planted,away=1", 7, 2, seed=s).cost for s in range(8)]

    before = costs()
    monkeypatch.setattr(assignment, "_MAX_STEPS_AT_ONCE", 0)
    assert costs() == before
