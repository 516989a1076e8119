"""`curve` and `reproduce` in the general model, where a point may be only a pair of bounds."""

import json
import shlex
from dataclasses import replace
from fractions import Fraction

import pytest
from helpers import run

from partlab import InputError, curve, duel, report
from partlab.adversary.general.ring import ring_floor
from partlab.experiments.claims.catalog import statements
from partlab.experiments.claims.evidence import Evidence
from partlab.experiments.claims.planning import games_of
from partlab.experiments.measure.formulas import Formula
from partlab.experiments.reports import reproduce as reproduction
from partlab.experiments.sweeps.jobs import Outcome, Run

(RING,) = (s for s in statements("quick") if s.id == "ring-lower")
BIG = 10**6


def judged(relation, law, cost, lower, upper, adversary="drift"):
    """The curve of made-up games, whose cost and bounds on OPT are functions of k."""
    test = RING.tests[0]
    panel = replace(test.panel, adversary=adversary).lasting(2000)
    test = replace(test, relation=relation, panel=panel)
    statement = replace(RING, tests=(test.under(Formula(law, "the law")),))

    def outcome(k):
        figures = {"cost": cost(k), "opt_lower": lower(k), "opt_upper": upper(k)}
        return Outcome("ok", 0, served=2000, drew_coins=False, **figures)

    runs = [Run(job, outcome(job.k)) for job in games_of([statement])]
    return Evidence(runs, 0).claim(statement, "").curves[0]


@pytest.mark.parametrize(
    ("relation", "law", "verdict", "words"),
    [
        ("at least", "k", "holds", "rests on the lower bounds"),
        ("at least", "k^2", "inconclusive", "on the lower bounds"),
        ("at least", "k^3", "fails", "on the upper bounds"),
        ("at most", "sqrt(k)", "fails", "on the lower bounds"),
        ("at most", "k", "inconclusive", "on the upper bounds"),
        ("at most", "k^2", "holds", "rests on both"),
        ("like", "k", "inconclusive", "on the upper bounds"),
    ],
)
def test_a_ratio_between_k_and_its_square(relation, law, verdict, words):
    found = judged(relation, law, lambda k: BIG * k, lambda k: BIG // k, lambda k: BIG)
    assert found.verdict == verdict
    assert words in (found.reason or found.basis)


def test_bounds_that_close_in_on_each_other_decide_nothing():
    found = judged("at least", "k", lambda k: BIG * k, lambda k: BIG * k // 12, lambda k: BIG)
    assert (found.verdict, "disagree" in found.reason) == ("inconclusive", True)


def test_flat_upper_bounds_do_not_outweigh_lower_ones_that_may_grow_fast():
    scattered = {4: BIG, 6: BIG // 9, 8: BIG // 2, 12: BIG // 30}
    found = judged("at most", "k", lambda k: BIG, lambda k: 1, scattered.get)
    assert (found.upper.verdict, found.verdict) == ("holds", "inconclusive")


@pytest.mark.parametrize("relation", ["at most", "at least"])
def test_a_ratio_that_only_the_games_length_holds_down_is_not_flat(relation):
    def verdict(opt):
        return judged(relation, "k", lambda k: 2000, lambda k: opt, lambda k: opt).verdict

    assert verdict(5) == "inconclusive"
    assert verdict(500) == {"at most": "holds", "at least": "fails"}[relation]


def test_a_game_below_the_floor_of_ring_fails_the_curve():
    def below(cost, opt):
        found = judged("at least", "k", lambda k: cost, opt, opt, "ring")
        assert (found.verdict == "fails") == bool(found.below_floor)
        return len(found.below_floor)

    assert below(2000, lambda k: 2000 // k) == 0
    assert below(2000, lambda k: 2000 // min(k, 8)) == 1
    assert below(1999, lambda k: 1000 // k) == 4  # it pays for every request


def test_the_command_over_k(tmp_path):
    words = "curve stay -l 2 -k 2..16 --alpha 2 --adversary ring --like k --jobs 1 --json"
    done = run(*words.split(), "--out", tmp_path)
    (found,) = json.loads(done.stdout)["curves"]
    assert (done.returncode, found["verdict"]) == (1, "fails")
    assert "on the lower bounds" in found["reason"]
    assert "may grow with --requests" in found["basis"]
    for point in found["points"]:
        assert (point["alpha"], point["requests"]) == (2, 40 * point["k"] ** 2)
        assert point["ratio"] == point["requests"] / 5  # the first request, and one swap
    assert "--alpha 2 --adversary ring --like k" in (tmp_path / "report.html").read_text()


def test_over_alpha_each_point_is_its_game(tmp_path):
    rules = {"epsilon": "5/4", "order": "move-first", "requests": 1500}
    found = curve(
        "crep",
        4,
        4,
        alpha="1..8",
        adversaries="ring",
        at_most="alpha",
        out=tmp_path,
        jobs=1,
        **rules,
    )
    assert [row["alpha"] for row in found.rows()] == [1, 2, 4, 8]
    for row in found.rows():
        game = duel("crep", "ring", 4, 4, alpha=row["alpha"], time_limit=1, **rules)
        assert row["ratio"] == game.cost / game.opt.upper
        assert row["ratio_at_most"] == game.cost / game.opt.lower
        assert row["ratio_is"] == ("exact" if game.opt.exact else "at least")
        assert row["floor"] == float(ring_floor(game.trace.rules, 1500))
        assert shlex.split(row["command"])[-6:-4] == ["--requests", "1500"]
    legend = [text.get_text() for text in found.plot().figure.legends[0].get_texts()]
    assert any("lower bound" in text for text in legend)
    assert report(tmp_path).claims[0].curves == found.curves


def test_a_file_of_traffic_is_played_whole(tmp_path):
    (path := tmp_path / "traffic.txt").write_text("0 1\n2 3\n0 2\n" * 4000)
    found = curve("stay", 2, 2, epsilon=Fraction(0), alpha="1,4", adversaries=str(path), jobs=1)
    assert [row["requests"] for row in found.rows()] == [12_000, 12_000]


@pytest.mark.parametrize(
    ("algorithm", "options", "message"),
    [
        ("stay", {"alpha": "1,2"}, "-k and --alpha have"),
        ("stay", {"alpha": 0}, "cost of a move"),
        ("stay", {"order": "move-first"}, "add --alpha"),
        ("stay", {}, "add --alpha"),
        ("greedy", {"alpha": 2}, "phases,inner=greedy"),
        ("greedy", {"like": "k*alpha"}, "only the general model"),
    ],
)
def test_bad_arguments(algorithm, options, message):
    with pytest.raises(InputError, match=message):
        curve(algorithm, 2, "4..32", **options)


def test_each_guest_plays_only_its_own_model(tmp_path, monkeypatch):
    planned = []

    class Planned(Exception):
        pass

    def note(runner, jobs):
        planned.extend(jobs)
        raise Planned

    monkeypatch.setattr(reproduction.Runner, "play", note)
    guests = ["phases,inner=greedy", "homing,@mine"]
    with pytest.raises(Planned):
        reproduction.reproduce(tmp_path, size="quick", algorithms=guests)
    general, learning = ([job for job in planned if job.algorithm == spec] for spec in guests)
    assert {job.adversary for job in general} == {"ring", "drift", "(score)"}
    assert all(job.alpha for job in general)
    assert {job.alpha for job in learning} == {None}
