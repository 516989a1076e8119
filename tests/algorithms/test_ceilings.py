"""Each ceiling of the audit catches a wrong algorithm. test_ilp.py audits hostile games."""

import pytest
from ilp_support import chain, play

from partlab import RuleBroken, duel
from partlab.algorithms.ilp.algorithm import IlpDeterministic
from partlab.algorithms.ilp.instance import Assignment
from partlab.algorithms.ilp.schedule import BALANCING, SMALL_TO_LARGE, Schedule

BOTH = ["ilp-deterministic", "ilp-randomized"]


@pytest.mark.parametrize("adversary", ["tug", "seed-swap", "ping-pong", "doubling"])
def test_the_audit_passes_and_changes_no_game(adversary):
    for name in BOTH:
        audited = duel(f"{name},audit=true", adversary, 3, 32)
        assert audited.cost == duel(name, adversary, 3, 32).cost


class Restless(Schedule):
    """Step I takes both pieces to the other spare server."""

    def small_to_large(self, small, large):
        self._leave(large)
        self._carry(large, 2 + (self.server[large] == 2), SMALL_TO_LARGE)
        self.enter(large, self.server[large])
        super().small_to_large(small, large)


@pytest.mark.parametrize(("first", "kind"), [(16, "mixed"), (15, "monochromatic")])
def test_moving_the_larger_piece_trips_the_ceilings_of_step_one(first, kind):
    class Wrong(IlpDeterministic):
        schedule_type = Restless

        def serve(self, board, small, large):
            self.schedule.adopt(frozenset([0]), {})  # so that its pieces may be abroad
            self.audit.ceilings.h_max = 1  # or the last ceiling would object first
            self._serve(small.vertex, large.vertex)
            self.audit.check(small, large)

        def _choose(self, optimal):
            return Assignment(frozenset([0]), {})

    edges = [(vertex, 0) for vertex in (first, *range(1, 15))]
    play(IlpDeterministic(t=1, audit=True), edges, 4, 16, 2)
    with pytest.raises(RuleBroken, match=f"ceiling on {kind} merges"):
        play(Wrong(t=1, audit=True), edges, 4, 16, 2)


def test_evicting_without_a_budget_trips_the_ceiling_on_balancing():
    class Wrong(IlpDeterministic):
        def _serve(self, small, large):
            super()._serve(small, large)
            self.schedule.move(large, 2, BALANCING)

    with pytest.raises(RuleBroken, match="ceiling on balancing"):
        play(Wrong(t=6, audit=True), [(0, 32)], 3, 32, "3/4")


def test_a_needless_extraordinary_server_trips_lemma_2():
    class Wrong(IlpDeterministic):
        def _choose(self, optimal):
            return Assignment(optimal.extraordinary | {2}, optimal.reservations)

    with pytest.raises(RuleBroken, match=r"Lemma 2\) fails for 3 against 2"):
        play(Wrong(audit=True), chain([0, 16]), 3, 16, "1/8")


@pytest.mark.parametrize("name", BOTH)
def test_constants_that_forfeit_theorem_16_are_reported(name):
    def report(options, epsilon):
        return duel(name + options, "planted,away=1/2", 4, 64, epsilon=epsilon).algorithm_report

    forfeit, kept = report(",t=16", "3/2"), report(",t=2", "3/2")
    assert (forfeit["theorem_16"], "forfeit Theorem 16" in forfeit["note"]) == (False, True)
    assert (kept["theorem_16"], kept["h_max"], "note" in kept) == (True, 0, False)
    assert report("", "3/2")["theorem_16"]
    assert "theorem_16" not in report("", "1")
