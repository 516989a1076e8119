import re
import shlex
from fractions import Fraction
from itertools import product

import pytest
from helpers import ROOT, Restless
from hypothesis import given
from hypothesis import strategies as st
from typer.testing import CliRunner

from partlab import OutOfRange, bounds, duel, score, solve, verify
from partlab.adversary.certified import best_certificate, certificates
from partlab.adversary.floors import FLOORS, harmonic, in_range
from partlab.cli.app import app
from partlab.game.rules import Rules


def test_the_bracket_at_a_large_size():
    found = bounds(4, 4096).deterministic
    assert 6.5 <= found.lower < found.upper <= 4000
    assert bounds(2, 250).to_json()["deterministic"]["lower"] == "8"
    huge = bounds(2**21, 8)
    assert 1 < huge.randomized.lower < huge.deterministic.lower < huge.deterministic.upper


def test_every_value_in_the_table_of_solve_lies_within_the_bounds():
    table = (ROOT / "docs/figures.md").read_text().partition("## Values of small games")[2]
    rows = re.findall(r"^\| (\d) \| (\d+) \| (\d+) \|(.*?)\|(.*?)\|", table, re.M)
    assert len(rows) >= 19
    for servers, k, capacity, *cells in rows:
        found = bounds(int(servers), int(k), epsilon=Fraction(int(capacity) - int(k), int(k)))
        for bracket, cell in zip((found.randomized, found.deterministic), cells, strict=True):
            if ends := [Fraction(end) for end in re.findall(r"[\d/]+", cell)]:
                assert bracket.lower <= ends[-1]
                assert ends[0] <= bracket.upper


@pytest.mark.parametrize(("servers", "k"), [(2, 2), (2, 3), (2, 4), (2, 5), (3, 2), (3, 3), (4, 2)])
def test_a_value_solved_anew_lies_within_the_bounds_at_any_slack(servers, k):
    for slack in range(k + 2):
        sizes = {"servers": servers, "k": k, "epsilon": Fraction(slack, k)}
        found = bounds(**sizes).deterministic
        assert found.lower <= solve(**sizes).value <= found.upper


@pytest.mark.parametrize("certificate", certificates(), ids=lambda c: c.path.name)
def test_the_checker_accepts_each_certificate_that_we_ship(certificate):
    found = verify(certificate.path)
    assert (found.valid, found.value) == (True, certificate.lower)
    assert bool(found.randomized) == certificate.randomized


@given(
    st.sampled_from(["greedy", "cheapest", "plurality", "homing", "ilp-deterministic", Restless]),
    st.integers(2, 4),
    st.integers(2, 45),
    st.sampled_from(["0", "1/16", "1/8", "1/6", "1/4"]),
)
def test_certified_forces_its_value_at_any_size(algorithm, servers, k, epsilon):
    if not (certificate := best_certificate(Rules.checked(servers, k, epsilon))):
        with pytest.raises(OutOfRange):
            duel(algorithm, "certified", servers, k, epsilon=epsilon)
        return
    assert duel(algorithm, "certified", servers, k, epsilon=epsilon).ratio >= certificate.lower


def test_certified_takes_no_more_than_the_value_from_the_best_algorithm():
    assert duel("optimal-algorithm", "certified", 2, 6, epsilon="1/6").ratio == 4


def test_a_floor_is_used_just_where_its_adversary_plays():
    for name, servers, k, epsilon in product(
        FLOORS, (1, 2, 3), (1, 2, 3, 7, 8, 16), ("0", "1/8", "1/2")
    ):
        try:
            plays = bool(duel("greedy", name, servers, k, epsilon=epsilon, time_limit=0))
        except OutOfRange:
            plays = False
        assert in_range(name, Rules.checked(servers, k, epsilon)) == plays, (name, servers, k)


def test_a_randomized_floor_does_not_need_a_power_of_two():
    found = bounds(8, 257).randomized
    assert found.lower_by == "yao-matching at k = 256, on blocks"
    assert 4 < found.lower <= bounds(8, 256).randomized.lower


def test_a_large_harmonic_number_is_just_below_the_sum():
    assert 0 < sum(Fraction(1, i) for i in range(1, 2002)) - harmonic(2001) < 1e-6


@pytest.mark.parametrize("sizes", [(2, 20), (3, 16), (2, 3)])
def test_the_command_of_a_floor_shows_it(sizes):
    found = bounds(*sizes).deterministic
    done = CliRunner().invoke(app, shlex.split(found.lower_command)[1:])
    assert float(re.search(r"ratio +([\d.]+)", done.stdout)[1]) >= found.lower


def test_a_score_reaches_the_floor_with_a_game_and_shows_the_ceiling():
    scores = score(["majority-vote", "greedy"], 2, 10)
    voting, greedy = scores.scores
    assert duel("majority-vote", voting.adversary, 2, 10).ratio == voting.worst >= 8 == scores.floor
    assert (voting.ceiling, greedy.ceiling) == (240, None)
    assert scores.table()[-1] == ["proven ceiling", "240.00", ""]


def test_a_score_is_the_floor_if_no_game_reached_it(monkeypatch):
    monkeypatch.setitem(FLOORS, "yao-matching", lambda rules: Fraction(99))
    scores = score("greedy", 2, 4)
    assert (scores.scores[0].worst, scores.scores[0].worst_is) == (99, "at least")
    assert "No game of greedy reached the floor" in " ".join(scores.notes())


@pytest.mark.parametrize("inner", ["tug,m=2", "doubling", "chase", "planted", "lodger"])
def test_magnified_gives_the_small_game_to_an_algorithm_that_treats_blocks_alike(inner):
    small = duel("greedy", inner, 3, 32)
    large, uneven = (duel("greedy", f"magnified,by=3,inner={inner}", 3, k) for k in (96, 98))
    assert (large.opt.upper, large.cost) == (3 * small.opt.upper, 3 * small.cost)
    assert large.merges == uneven.merges == small.merges + 2 * 96


def test_score_finds_on_blocks_what_only_a_smaller_size_shows():
    assert duel("homing", "lodger", 8, 256).ratio < 50
    assert duel("homing", "magnified,inner=lodger", 8, 256).ratio == Fraction(1172, 8)


def test_attack_is_a_row_on_request_and_starts_from_what_score_finds():
    (column,) = score("homing", 2, 16, attack=1500).scores
    others = [cell.ratio for name, cell in column.cells.items() if name != "attack"]
    assert column.cells["attack"].ratio >= max(others)
    assert column.cells["attack"].command == "partlab attack homing -l 2 -k 16 --budget 1500"
