import json
import os
import random
import signal
import sys
from fractions import Fraction
from itertools import combinations, count

import pytest
from helpers import ROOT, brute_opt, run, script
from plain_prove import plain_forced

from partlab import InputError, OutOfRange, RuleBroken, oblivious, prove, show, solve, verify
from partlab.support.interrupts import accepting_best_so_far

PAPER = str(ROOT / "examples" / "section_7_1.py")
TINY = [(2, 3, "0"), (2, 3, "1/3"), (2, 4, "0"), (2, 4, "1/4"), (3, 2, "0"), (3, 2, "1/2")]


def by_position(salt):
    """An arbitrary script whose choice depends on the position alone, not on names or history."""

    def attack(board, rng):
        def kind(piece):
            return piece.server, sorted(piece.colors.items())

        while True:
            pieces = sorted((p for s in range(board.servers) for p in board.pieces(s)), key=kind)
            pairs = [p for p in combinations(pieces, 2) if board.can_join(p[0].vertex, p[1].vertex)]
            if not pairs:
                return
            weights = [1 + 3 * (a.server != b.server) for a, b in pairs]
            ((a, b),) = random.Random(f"{salt}{list(map(kind, pieces))}").choices(pairs, weights)
            yield a.vertex, b.vertex

    return attack


@pytest.mark.parametrize(("servers", "k", "epsilon"), TINY)
def test_it_equals_an_unpruned_search_and_never_exceeds_solve(servers, k, epsilon, tmp_path):
    game = solve(servers, k, epsilon=epsilon).value
    for salt in range(2 if k == 4 else 3):
        attack = by_position(salt)
        plain = plain_forced(attack, servers, k, epsilon)
        for reuse in False, True:
            found = prove(
                attack, servers, k, epsilon=epsilon, reuse=reuse, certificate=tmp_path / "c"
            )
            assert plain <= found.value <= (game if reuse else plain) <= game
            assert verify(tmp_path / "c").value == found.value


@pytest.mark.parametrize(("servers", "k", "epsilon"), [*TINY, (2, 5, "1/5"), (3, 3, "0")])
def test_the_optimal_adversary_forces_the_value_of_the_game(servers, k, epsilon):
    found = prove("optimal-adversary", servers, k, epsilon=epsilon)
    assert found.value == solve(servers, k, epsilon=epsilon).value


def test_doubling_its_certificate_and_its_escape(tmp_path):
    proof, escape = tmp_path / "proof.jsonl", tmp_path / "escape.jsonl"
    files = "--certificate", proof, "--trace", escape
    found = json.loads(run("prove", "doubling", "-l", 3, "-k", 8, *files, "--json").stdout)
    assert found["value"] == found["lower"] == found["upper"] == "19/8"
    assert verify(proof).value == Fraction(19, 8)
    assert json.loads(proof.read_text().partition("\n")[0])["version"] == 1
    assert verify(escape).valid
    step, cost, opt = found["escape"].values()
    assert Fraction(cost, opt) == Fraction(19, 8)
    assert sum(row["cost"] for row in list(show(escape).steps())[:step]) == cost


def test_the_escape_is_never_above_the_value():
    found = prove("tug", 2, 6, epsilon="1/6")
    edges, paid = list(found.escape.trace.edges()), 0
    ratios = [1]
    for step, row in enumerate(show(found.escape.trace).steps(), 1):
        paid += row["cost"]
        ratios.append(Fraction(paid, brute_opt(2, 6, edges[:step])))
    assert max(ratios) == found.value > 1


def test_the_papers_stopping_rule_proves_nothing():
    assert prove(PAPER, 3, 16).value == 1
    assert prove(f"{PAPER},first_round=true", 3, 16).value == Fraction(11, 8)


def test_a_hole_on_a_mirrored_branch_is_found():
    def lopsided(side):
        def attack(board, rng):
            yield 0, board.k
            if board.piece(0).server == side:
                yield from ((v + (1 - side) * board.k, 0) for v in range(1, board.k - 1))

        return attack

    for side in 0, 1:
        found = prove(lopsided(side), 2, 16)
        assert found.value == 1
        assert next(found.escape.trace.steps()).moves[0][1] == 1 - side


def test_twins_count_as_one_although_the_script_can_tell_them_apart():
    """The example of docs/proving.md: the bound is on the game, and holds all the same."""
    attack = script((0, 3), (4, 1), (2, 1))
    assert plain_forced(attack, 2, 3, 0) == 1
    assert prove(attack, 2, 3, epsilon=0).value == 2 <= solve(2, 3, epsilon=0).value


@pytest.mark.parametrize("side", [0, 1])
@pytest.mark.parametrize("fault", ["promise", "crash"])
def test_a_rule_broken_on_any_branch_gives_that_branch(side, fault, tmp_path):
    def attack(board, rng):
        yield 0, 3
        if board.piece(0).server == side:
            assert fault != "crash"
            yield from [(1, 2), (4, 5)]

    with pytest.raises(RuleBroken, match=r"no longer pack|AssertionError") as caught:
        prove(attack, 2, 3, epsilon=1, trace=tmp_path / "t", certificate=tmp_path / "c")
    assert caught.value.side == "adversary"
    first = json.loads((tmp_path / "t").read_text().splitlines()[1])
    assert first["moves"][0][1] == side
    assert not (tmp_path / "c").exists()


def test_a_seed_fixes_a_script_that_draws_and_the_output_says_so():
    found = [prove("planted", 2, 4, seed=seed) for seed in (1, 1, 2)]
    edges = [list(proof.escape.trace.edges()) for proof in found]
    assert edges[0] == edges[1] != edges[2]
    assert "at seed 2" in str(found[2])
    assert prove("tug", 2, 4, seed=2).seed is None


def test_a_script_that_does_not_repeat_is_refused():
    games = count()

    def counting(board, rng):
        yield 0, 1 + next(games) % 2

    def tiring(board, rng):
        if next(games) % 2:
            yield 0, 1

    def tossing(board, rng):
        yield 0, random.choice([1, 2])

    for attack, advice in (counting, "keep nothing"), (tiring, "stopped"), (tossing, "global"):
        with pytest.raises(InputError, match=f"does not repeat.*{advice}"):
            prove(attack, 2, 4)


def test_an_oblivious_script_still_sees_no_placement():
    @oblivious
    def peeking(board, rng):
        yield 0, board.piece(0).server + 1

    with pytest.raises(RuleBroken, match="cannot see placements"):
        prove(peeking, 2, 4)


def test_a_script_in_another_language(tmp_path):
    (tmp_path / "edges.py").write_text(
        "import json, sys\n"
        "edges = [[0, 2], [1, 3], None]\n"
        "for line in sys.stdin:\n"
        "    step = json.loads(line).get('step')\n"
        "    answer = {'step': step, 'edge': edges[step - 1]} if step else {'protocol': 1}\n"
        "    print(json.dumps(answer), flush=True)\n"
    )
    found = prove(f"exec:{sys.executable} -S {tmp_path / 'edges.py'}", 2, 2, epsilon=0)
    assert found.value == plain_forced(script((0, 2), (1, 3)), 2, 2, 0)


@pytest.mark.parametrize("seconds", [0, 0.3])
def test_the_time_limit_gives_a_proven_interval(seconds, tmp_path):
    stages = []
    found = prove(
        "doubling",
        3,
        16,
        time_limit=seconds,
        certificate=tmp_path / "c",
        progress=lambda stage, *_: stages.append(stage),
    )
    assert (found.value, found.stopped_by) == (None, "the time limit")
    assert verify(tmp_path / "c").value == found.lower <= Fraction(19, 8) <= found.upper
    assert any("between" in stage for stage in stages)


@pytest.mark.parametrize("end", ["the time limit", "Ctrl-C", "the value"])
def test_a_script_that_hangs_is_cut_off_and_shown(end, monkeypatch):
    for name in "_GRACE_SECONDS", "_FURTHER_SECONDS":
        monkeypatch.setattr(f"partlab.experiments.proofs.prove.{name}", 0.2)

    def hanging(board, rng):
        yield 0, board.k
        if end == "Ctrl-C":
            os.kill(os.getpid(), signal.SIGINT)
        while end != "the value" or board.piece(0).server == 1:
            pass

    with accepting_best_so_far():  # as on the command line
        found = prove(hanging, 2, 8, time_limit=0.5 if end == "the time limit" else 1000)
    assert found.stopped_by == (None if end == "the value" else end)
    assert "in hanging" in str(found)


def test_too_many_replies_end_the_search_with_an_interval(monkeypatch, tmp_path):
    monkeypatch.setattr("partlab.experiments.proofs.tree._ALL_REPLY_WORK", 10**5)
    found = prove("doubling", 3, 16, certificate=tmp_path / "c.gz")
    assert found.stopped_by == "too many replies"
    assert verify(tmp_path / "c.gz").value == found.lower
    assert (tmp_path / "c.gz").read_bytes().startswith(b"\x1f\x8b")


def test_ctrl_c_writes_the_bound_so_far(tmp_path):
    calls = count()

    def press(*_):
        if next(calls) == 60:
            os.kill(os.getpid(), signal.SIGINT)

    with pytest.raises(KeyboardInterrupt, match="between") as caught:
        prove("doubling", 3, 16, certificate=tmp_path / "c", trace=tmp_path / "t", progress=press)
    assert f"between {verify(tmp_path / 'c').value} and" in str(caught.value)
    assert verify(tmp_path / "c").value > 1
    assert verify(tmp_path / "t").valid


def test_many_servers_are_certified_without_renaming(tmp_path):
    found = prove("tug", 8, 16, certificate=tmp_path / "c")
    assert verify(tmp_path / "c").value == found.value > 1


def test_bad_input_is_refused_before_the_search(tmp_path):
    with pytest.raises(OutOfRange, match="at most 16 servers"):
        prove("tug", 64, 4096)
    with pytest.raises(OutOfRange, match="doubling needs"):
        prove("doubling", 2, 8)
    with pytest.raises(InputError, match="time limit"):
        prove("tug", 2, 8, time_limit=-1)
    with pytest.raises(InputError, match="two files"):
        prove("tug", 2, 8, certificate=tmp_path / "a", trace=tmp_path / "." / "a")
    (tmp_path / "mine.py").write_text("precious")
    with pytest.raises(InputError, match="not a certificate"):
        prove("tug", 2, 8, certificate=tmp_path / "mine.py")
