"""Every claim can fail, its curves exercise the algorithms, and guests are judged fairly."""

from dataclasses import replace
from fractions import Fraction
from statistics import mean

import pytest
from helpers import components

from partlab import OutOfRange, duel
from partlab.algorithms.ceilings import CEILINGS
from partlab.algorithms.greedy import Greedy
from partlab.algorithms.ilp.pager import Pager
from partlab.experiments.claims.catalog import statements
from partlab.experiments.claims.evidence import Evidence
from partlab.experiments.claims.grids import powers
from partlab.experiments.claims.planning import games_of
from partlab.experiments.measure.formulas import Formula
from partlab.experiments.sweeps.jobs import Run
from partlab.experiments.sweeps.outcomes import Executor
from partlab.play.frozen import frozen_against
from partlab.play.registry import BUILT_IN

QUICK = {statement.id: statement for statement in statements("quick")}
GUEST = """
from partlab import Algorithm, make_room

class Coin(Algorithm):
    def __init__(self, heads=0.5, name=""):
        self.heads = heads

    def start(self, board, rng):
        self.rng = rng

    def serve(self, board, small, large):
        flip = 0 < self.heads and self.rng.random() < self.heads
        make_room(board, *((large, small) if flip else (small, large)))
"""


class Fidget(Greedy):
    """Passes a single vertex from each server to the next, at every edge."""

    def serve(self, board, small, large):
        super().serve(board, small, large)
        singles = [board.pieces(server, size=1, limit=3) for server in range(board.servers)]
        free = ([p for p in pieces if p not in (small, large)] for pieces in singles)
        ring = [pieces[0] for pieces in free if pieces]
        for piece, server in zip(ring, [p.server for p in ring[1:] + ring[:1]], strict=True):
            board.move(piece, server)


def measured(statement, test):
    statement = replace(statement, tests=(test,))
    runs = [Run(job, Executor().outcome(job)) for job in games_of([statement])]
    return Evidence(runs, 0).claim(statement, "")


def no_coins(pager, pages, k, rng):
    pager.score = [0] * pages


# For each claim: which of its curves, and what is wrong with the curve and with its panel.
WRONG = [
    ("det-lower-servers", 1, {}, {"adversary": "frozen-doubling"}),  # it does not watch greedy
    ("det-lower-k", 1, {"law": "k"}, {}),
    ("rand-lower-servers", 2, {"seeds": (1,) * 4}, {"adversary": "seed-swap"}),
    ("rand-lower-k", 2, {"algorithm": "homing"}, {"adversary": "seed-swap"}),
    (
        "det-upper",
        0,
        {"algorithm": "fidget"},
        {"values": (4, 6, 8, 12, 16, 24, 32, 48, 64), "fixed": 8},
    ),
    ("rand-upper", 3, {}, {"values": (8, 10, 12, 16, 24, 32), "fixed": 32}),  # with no coins
    ("separation", 1, {"seeds": (1,) * 4}, {}),  # with no coins
    ("large-epsilon", 0, {"algorithm": "ilp-deterministic,t=1,g=8"}, {}),  # it wastes the room
    ("large-epsilon", 5, {"algorithm": "greedy", "judged_from": 0}, {}),
    ("pivot-lower", 1, {}, {"adversary": "seed-swap"}),
    ("baselines-linear", 0, {"algorithm": "homing"}, {}),
    ("ping-pong-level", 0, {"algorithm": "greedy", "judged_from": 0}, {}),
    ("ping-pong-epsilon", 0, {"algorithm": "homing"}, {"adversary": "seed-swap", "options": ()}),
    ("staircase-linear", 0, {"algorithm": "ilp-deterministic"}, {}),
    (
        "homing-logarithmic",
        0,
        {"algorithm": "homing", "seeds": (1,) * 6},
        {"values": powers(4, 128)},
    ),
    ("block-pivot-linear", 0, {}, {"adversary": "seed-swap", "ks": (64,) * 4}),
    ("plurality-chase", 2, {"algorithm": "greedy"}, {"adversary": "seed-swap"}),
    ("ring-lower", 0, {"algorithm": "phases"}, {"adversary": "repeat,inner=seed-swap,m=1"}),
    ("crep-upper", 0, {"algorithm": "stay"}, {"requests": (64, 216, 512, 1728)}),
]


@pytest.mark.parametrize(("id", "curve", "wrong", "wrong_panel"), WRONG, ids=[w[0] for w in WRONG])
def test_each_claim_can_fail(id, curve, wrong, wrong_panel, monkeypatch):
    monkeypatch.setitem(BUILT_IN["algorithm"], "fidget", Fidget)
    monkeypatch.setattr(Pager, "__init__", no_coins)
    test = QUICK[id].tests[curve]
    panel = replace(test.panel, **wrong_panel)
    test = replace(test, **{"seeds": test.seeds[:1] * len(panel.values), **wrong}, panel=panel)
    claim = measured(QUICK[id], test.under(Formula(test.law, "the law")))
    assert claim.verdict == "fails", claim.curves[0].reason
    assert not claim.curves[0].below_floor


def test_the_bracket_can_fail_at_either_end(monkeypatch):
    def verdict(adversary):
        test = replace(QUICK["bracket"].tests[0], adversaries=(adversary,) * 4)
        return measured(QUICK["bracket"], test).verdict

    assert (verdict("chase"), verdict("planted")) == ("holds", "fails")
    monkeypatch.setitem(CEILINGS, "plurality", lambda rules: Fraction(2))
    assert verdict("chase") == "fails"


def test_no_claim_is_left_out_of_that():
    assert {"bracket", *(id for id, *_ in WRONG)} == set(QUICK)


def test_hollow_points_are_not_judged():
    test = replace(QUICK["baselines-linear"].tests[0], judged_from=128)
    (curve,) = measured(QUICK["baselines-linear"], test).curves
    assert (len(curve.points), len(curve.judged), curve.verdict) == (5, 4, "holds")
    (curve,) = measured(QUICK["baselines-linear"], replace(test, judged_from=256)).curves
    assert curve.verdict == "inconclusive"


def test_upper_bounds_over_k_count_only_where_the_algorithm_rounds():
    for statement in statements("default"):
        for test in statement.tests:
            over_k = test.relation == "at most" and test.panel.axis == "k"
            if test.counted and over_k and test.algorithm.startswith("ilp-"):
                sizes = 2, test.judged_from
                game = duel(test.algorithm, lambda *_: (), *sizes, epsilon=test.panel.epsilon)
                assert game.algorithm_report["constants"]["f"] >= 1


def test_crowd_has_small_pieces_two_extraordinary_servers_and_weights_that_matter(monkeypatch):
    def games():
        return [duel("ilp-randomized", "crowd", 10, 128, seed=seed) for seed in range(6)]

    weighted = games()
    report = weighted[0].algorithm_report
    assert (report["constants"]["t"], report["h_max"]) == (3, 2)
    assert report["cost_by_cause"]["balancing"] > 0
    monkeypatch.setattr(Pager, "request", lambda *_: None)
    assert [game.cost for game in games()] != [game.cost for game in weighted]


@pytest.mark.parametrize(("servers", "k", "specials"), [(4, 16, 1), (8, 32, 2), (15, 16, 3)])
def test_crowd_ends_in_full_pieces_with_the_stated_opt(servers, k, specials):
    game = duel("greedy", f"crowd,specials={specials}", servers, k, epsilon=0)
    assert {len(piece) for piece in components(servers * k, game.trace.edges())} == {k}
    assert game.opt.lower == game.opt.upper == 3 * k * specials // 2
    with pytest.raises(OutOfRange, match="-k 16"):
        duel("greedy", "crowd", 8, 24)


@pytest.fixture
def guest_curve(tmp_path, monkeypatch):
    (tmp_path / "coin.py").write_text(GUEST)
    monkeypatch.chdir(tmp_path)

    def curve(id, spec, deterministic):
        (statement,) = (s for s in statements("default", {spec: deterministic}) if s.id == id)
        test = next(test for test in statement.tests if test.algorithm == spec)
        return measured(statement, replace(test, seeds=(min(20, test.seeds[0]),))).curves[0]

    return curve


def test_a_guest_with_coins_gets_a_mean_and_one_without_gets_an_exact_figure(guest_curve):
    (point,) = guest_curve("det-lower-servers", "coin.py", False).points
    games = [duel("coin.py", "doubling", 4, 64, seed=seed) for seed in range(20)]
    assert (point.kind, point.saw_coins) == ("estimate", True)
    assert point.measured.value == pytest.approx(mean(game.cost for game in games) / 8)

    def kind(*arguments):
        (point,) = guest_curve(*arguments).points
        return point.kind, point.games

    assert kind("separation", "coin.py,heads=0", True) == ("exact", 1)
    assert kind("separation", "coin.py,heads=0", False) == ("exact", 20)
    assert kind("det-lower-servers", "coin.py,heads=0", False) == ("exact", 20)
    assert kind("det-lower-servers", "coin.py", True) == ("one seed", 1)


def test_doubling_is_frozen_against_the_guest_but_not_against_its_coins(guest_curve):
    spec = "coin.py,heads=0,name=50%2C"
    (point,) = guest_curve("separation", spec, True).points
    assert point.ratio.value == float(duel(spec, "doubling", 4, 16).ratio)
    assert 2 * point.measured.value > duel(spec, "frozen-doubling", 4, 16).cost
    ((_, jobs),) = guest_curve("separation", "coin.py", False).test.games()
    assert 0 not in [job.seed for job in jobs]
    assert frozen_against("exec:run 'a,b'") == "frozen-doubling,against=,rest=exec:run 'a%2Cb'"
