import json
import shlex
from collections import Counter
from fractions import Fraction
from itertools import count

import pytest
from helpers import run

from partlab import (
    GeneralAlgorithm,
    InputError,
    assert_legal,
    fuzz,
    fuzz_adversary,
    new,
    optimum,
    replay,
    verify,
)
from partlab.algorithms.greedy import Greedy


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    # Our own shrinker gets there sooner than that of Hypothesis.
    monkeypatch.setattr("partlab.experiments.search.fuzzing.campaign._HYPOTHESIS_WORK", 0)


class Waiting(GeneralAlgorithm):
    """A legal algorithm: at a pair's α-th remote request, u joins v."""

    deterministic = True

    def start(self, board, rng):
        self.paid, self.moves = Counter(), Counter()

    def serve(self, board, u, v):
        here, there = board.server(u), board.server(v)
        self.paid[u, v] += here != there
        if self.paid[u, v] == board.alpha and board.capacity > 1:
            del self.paid[u, v]
            if self.is_full(board, there):
                self.evict(board, next(w for w in board.vertices(there) if w != v), here, there)
            board.move(u, there)
            self.moves[u] += 1

    def is_full(self, board, server):
        return board.load(server) == board.capacity

    def evict(self, board, vertex, here, there):
        board.move(vertex, here)


class OffByOne(Waiting):
    def is_full(self, board, server):
        return board.load(server) > board.capacity


class EvictsToAThird(Waiting):
    def evict(self, board, vertex, here, there):
        board.move(vertex, min(set(range(board.servers)) - {here, there}, default=here))


class FailsAtASecondMove(Waiting):
    def serve(self, board, u, v):
        super().serve(board, u, v)
        assert self.moves[u] < 2


class FailsOnALoop(Waiting):
    def serve(self, board, u, v):
        u, v = {u, v}


class MovesToNoServer(Waiting):
    def evict(self, board, vertex, here, there):
        board.move(vertex, there + 1)


class NeverFull(Waiting):
    def invariant(self, board):
        return max(map(board.load, range(board.servers))) < max(board.capacity, board.k + 1)


class Misdeclared(Waiting):
    def evict(self, board, vertex, here, there):
        board.move(self.rng.choice(board.vertices(there)), here)


class Restless(Waiting):
    def serve(self, board, u, v):
        if board.step == 1:
            board.move(0, board.servers - 1)
            board.move(board.servers * board.k - 1, 0)


class Endless(Waiting):
    def evict(self, board, vertex, here, there):
        while True:
            pass


@pytest.mark.parametrize(
    ("algorithm", "check", "requests", "servers", "k"),
    [
        (OffByOne, "capacity", 1, 2, 2),
        (EvictsToAThird, "capacity", 1, 3, 2),
        (FailsAtASecondMove, "exception", 2, 2, 2),
        (FailsOnALoop, "exception", 1, 1, 1),
        (MovesToNoServer, "legal calls", 1, 2, 2),
        (NeverFull, "invariant", 1, 2, 2),
        (Misdeclared, "deterministic", 2, 2, 3),
        (Restless, "zero cost", 1, 2, 1),
    ],
)
def test_each_fault_is_caught_and_shrunk(algorithm, check, requests, servers, k):
    found = fuzz(algorithm, examples=200, zero_cost=True).counterexample
    rules = found.trace.rules
    assert (found.check, rules.servers, rules.alpha) == (check, servers, 1)
    assert len(found.trace) <= requests
    assert rules.k <= k


def test_what_is_given_stays_fixed():
    sizes = {"k": 4, "epsilon": "1/2", "alpha": 4, "order": "move-first"}
    trace = fuzz(OffByOne, **sizes).counterexample.trace
    rules = trace.rules
    assert (rules.k, rules.capacity, rules.alpha, rules.order) == (4, 6, 4, "move-first")
    assert len(trace) == 3 * 4  # three vertices must arrive


def test_a_fault_that_needs_a_large_server_to_fill():
    found = fuzz(OffByOne, k=16, epsilon="17/16", alpha=1, servers=3).counterexample
    assert found.check == "capacity"
    assert len(found.trace) == 18


def test_leaking_state():
    games = count()

    class Leaks(Waiting):
        def start(self, board, rng):
            super().start(board, rng)
            self.paid[0, board.k] = next(games) % 2

    assert fuzz(Leaks, alpha=2).counterexample.check == "repeatable"


def test_a_step_that_never_ends():
    assert fuzz(Endless, alpha=2, step_limit=0.1).counterexample.check == "time limit"


def test_the_choice_of_model():
    free = fuzz(Waiting, examples=20)
    assert free.ok
    assert {rules.order for rules in free.sizes} == {"pay-first", "move-first"}
    assert len({rules.alpha for rules in free.sizes}) > 1
    assert max(rules.vertices for rules in free.sizes) > 64
    fixed = fuzz(Waiting, examples=10, alpha=4, requests=70)
    assert {(rules.alpha, rules.order) for rules in fixed.sizes} == {(4, "pay-first")}
    assert fixed.steps == 70 * fixed.games
    assert {row["alpha"] for row in fixed.rows()} == {4}
    with pytest.raises(AssertionError, match=r"1 request, at ℓ = 2.*α = 1"):
        assert_legal(OffByOne)


@pytest.mark.parametrize(
    ("call", "player", "options", "message"),
    [
        (fuzz, "greedy", {"alpha": 2}, "phases,inner=greedy"),
        (fuzz, Greedy, {"alpha": 2}, "leave out --alpha"),
        (fuzz, "greedy", {"order": "move-first"}, "add --alpha"),
        (fuzz, "stay", {"alpha": 0}, "alpha"),
        (fuzz, "stay", {"k": 0}, "k must"),
        (fuzz, "rematch", {"alpha": 1, "k": 3}, "needs k = 2"),
        (fuzz_adversary, "doubling", {"alpha": 2}, "repeat,inner=doubling"),
    ],
)
def test_refusals(call, player, options, message):
    with pytest.raises(InputError, match=message):
        call(player, **options)


@pytest.mark.parametrize("name", ["crep", "rematch", "affinity", "phases"])
def test_built_ins_move_and_pass(name):
    result = fuzz(name, examples=16, zero_cost=True, max_k=8)
    assert result.ok
    assert result.to_json()["moves"]


def test_a_false_claim_is_refuted_with_exact_opt():
    result = fuzz("stay", alpha=3, max_ratio="alpha", servers=2, k=2)
    trace = result.counterexample.trace
    assert result.built_in_games
    opt = optimum(trace)
    assert opt.exact
    assert Fraction(replay("stay", trace).cost, opt.upper) > 3
    assert len(trace) <= 2 * (3 * 7 + 1)  # twice what one pair needs


def test_a_true_claim_stands_and_the_worst_game_verifies():
    result = fuzz("rematch", alpha=2, max_ratio=6, k=2, servers=2, examples=20, worst="w.jsonl")
    assert result.ok
    assert 1 < result.worst_ratio <= 6
    assert verify("w.jsonl").valid


def test_the_printed_command_repeats_the_failure(tmp_path):
    path = new("algorithm", "pull", alpha=2)
    path.write_text(path.read_text().replace("== board.capacity", "> board.capacity"))
    flags = "--alpha", 3, "--order", "move-first", "--json"
    found = json.loads(run("fuzz", "pull.py", *flags, cwd=tmp_path).stdout)["counterexample"]
    assert (found["alpha"], found["order"], len(found["edges"])) == (3, "move-first", 6)
    again = run(*shlex.split(found["command"])[1:], cwd=tmp_path)
    assert found["reason"] in " ".join(again.stderr.split())


@pytest.mark.parametrize("name", ["ring", "drift", "repeat"])
def test_built_in_adversaries_pass(name):
    assert fuzz_adversary(name, examples=25, requests=50).ok


def test_an_adversarys_schedule_is_checked(tmp_path):
    (tmp_path / "liar.py").write_text(
        "def attack(board, rng):\n"
        "    yield from [(0, 0)] * board.requests\n"
        "    return {'schedule': [(1, 0, board.servers - 1)]}\n"
    )
    found = fuzz_adversary("liar.py", alpha=2).counterexample
    assert "schedule" in found.reason
    assert f"--alpha 2 --requests {len(found.trace)} " in found.command
