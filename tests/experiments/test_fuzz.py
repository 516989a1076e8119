import importlib
import shlex
from fractions import Fraction

import pytest
from faulty import FAULTS, EvictsTheMergingPiece, LiterallyMovable, OffByOne
from helpers import ROOT, brute_packs, components, run
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

from partlab import (
    InputError,
    OutOfRange,
    RuleBroken,
    assert_legal,
    duel,
    fuzz,
    fuzz_adversary,
    new,
    plugins,
    strategies,
)
from partlab.adversary.search.shrinking import Case, shrink
from partlab.algorithms.greedy import Greedy
from partlab.game.rules import Rules


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))


@given(strategies.games() | strategies.adaptive_games())
def test_games_keep_the_promise(game):
    result = duel(
        "greedy", game.adversary, game.servers, game.k, epsilon=game.epsilon, time_limit=0
    )
    pieces = components(game.servers * game.k, result.trace.edges())
    assert brute_packs(map(len, pieces), game.servers, game.k)


def test_every_legal_game_at_a_small_size_is_drawn():
    seen = set()

    @settings(max_examples=1500)
    @given(strategies.games(st.just(Rules(2, 2, Fraction(0)))))
    def collect(game):
        seen.add(game.edges)

    collect()
    assert len(seen) == 1 + 12 + 12 * 2  # no edge, any ordered pair, then the other two either way


def test_games_shrink_and_reach_large_mixed_pieces():
    smallest = find(strategies.games(), lambda g: any(u // g.k != v // g.k for u, v in g.edges))
    assert (smallest.servers, smallest.k, len(smallest.edges)) == (2, 2, 1)

    def has_large_mixed_piece(game):
        pieces = components(game.servers * game.k, game.edges)
        return any(len(p) > 500 and p[0] // game.k != p[-1] // game.k for p in pieces)

    large = strategies.games(strategies.rules(3, 2000))
    assert find(large, has_large_mixed_piece, settings=settings(phases=[Phase.generate])).k > 500


@pytest.mark.parametrize("algorithm", FAULTS, ids=lambda algorithm: algorithm.__name__)
def test_each_fault_is_caught_and_shrunk(algorithm, monkeypatch):
    checks, simple = FAULTS[algorithm]
    if not simple:  # thousands of edges take a minute to shrink
        monkeypatch.setattr("partlab.experiments.search.fuzzing.campaign._SHRINK_WORK", 30_000)
    step_limit = 0.2 if "time limit" in checks else 10
    found = fuzz(algorithm, examples=300, step_limit=step_limit).counterexample
    assert found.check in checks
    assert len(found.trace) <= 6 or not simple


def test_the_papers_literal_movable_is_caught(monkeypatch):
    monkeypatch.setattr("partlab.experiments.search.fuzzing.campaign._SHRINK_WORK", 0)
    found = fuzz(LiterallyMovable, examples=40, servers=2, k=2048, epsilon="1/4")
    assert found.counterexample.check == "capacity"


def test_shrinking_drops_pieces_that_only_fill_the_server():
    def fails(case):
        ell, k, epsilon = case.rules.servers, case.rules.k, case.rules.epsilon
        try:
            duel(EvictsTheMergingPiece, lambda *_: case.edges, ell, k, epsilon=epsilon)
        except RuleBroken:
            return True
        return False

    edges = (11, 8), (3, 1), (9, 10), (7, 2), (0, 6), (1, 10), (2, 8)
    padded = Case(Rules(2, 6, Fraction(1, 2)), edges, 0)
    assert fails(padded)
    assert len(shrink(padded, fails).edges) == 3


@pytest.mark.parametrize("plugin", plugins(), ids=lambda plugin: plugin.name)
def test_every_built_in_passes(plugin):
    if plugin.side == "adversary":
        result = fuzz_adversary(plugin.name, examples=50)
    else:
        result = fuzz(
            plugin.name,
            examples=50,
            zero_cost=True,
            k=3 if "optimal" in plugin.name else 8,
            step_limit=60,
        )
        assert result.forced_evictions
    assert result.ok, str(result)
    assert result.steps


def test_a_failure_exits_1_and_its_command_repeats_it(tmp_path):
    spec = "tests/faulty.py:OffByOne"
    done = run("fuzz", spec, "--trace", tmp_path / "bug.jsonl")
    assert done.returncode == 1
    assert "step 1: edge (" in done.stdout
    (command,) = [line for line in done.stdout.splitlines() if "partlab replay" in line]
    again = run(*shlex.split(command)[1:], "--trace", tmp_path / "again.jsonl")
    assert again.returncode == 1
    assert again.stderr.splitlines()[0].removeprefix("error: ") in done.stdout


def test_one_line_in_a_test_file():
    assert_legal(Greedy, examples=50, k=4)
    with pytest.raises(AssertionError, match=r"(?s)capacity.*faulty.py:OffByOne"):
        assert_legal(OffByOne)


def test_the_same_seed_finds_the_same_game():
    first, second = (fuzz(OffByOne, seed=3, max_k=8) for _ in range(2))
    assert (first.games, first.counterexample.trace) == (second.games, second.counterexample.trace)


def test_shrinking_keeps_the_sizes_that_were_fixed():
    found = fuzz("greedy", max_ratio=2, servers=4, k=16, epsilon="1/4").counterexample
    assert found.trace.rules == Rules(4, 16, Fraction(1, 4))


def test_a_seed_does_not_depend_on_the_imported_modules(tmp_path, monkeypatch):
    before = fuzz("greedy", examples=20, k=500)
    (tmp_path / "full_of_numbers.py").write_text(f"NUMBERS = {list(range(100, 600))}")
    monkeypatch.syspath_prepend(tmp_path)
    importlib.import_module("full_of_numbers")
    assert fuzz("greedy", examples=20, k=500).steps == before.steps


def test_a_claimed_ratio_is_checked_and_the_worst_is_kept_apart():
    result = fuzz("greedy", max_ratio=Fraction(3, 2), servers=2, k=8, epsilon=0)
    assert result.counterexample.check == "ratio"
    assert result.worst_ratio > Fraction(3, 2)
    # No step costs more than all ℓk vertices, there are fewer than ℓk steps, and OPT is 2 or more.
    assert_legal("greedy", examples=100, k=4, max_ratio=lambda n, k, _: (n * k) ** 2)


class Gambles(Greedy):
    """Once in twenty games it first swaps two whole servers."""

    deterministic = False

    def start(self, board, rng):
        self.wild = rng.random() < 0.05

    def serve(self, board, small, large):
        if self.wild and small.server != large.server:
            for piece in board.pieces(0) + board.pieces(1):
                board.move(piece, 1 - piece.server)
        super().serve(board, small, large)


def test_a_randomized_ratio_is_judged_in_expectation():
    sizes = {"servers": 2, "k": 2, "epsilon": 0, "examples": 200}
    result = fuzz(Gambles, max_ratio=2, **sizes)
    assert result.ok
    assert "mean cost" in fuzz(Gambles, max_ratio="1/2", **sizes).counterexample.reason


def test_cost_when_opt_is_0_and_invariants():
    class Fidgets(Greedy):
        def serve(self, board, small, large):
            if (
                board.load(other := (large.server + 1) % board.servers) + 2 * large.size
                <= board.capacity
            ):
                board.move(small, other)
                board.move(large, other)
            super().serve(board, small, large)

    assert fuzz(Fidgets, examples=100, k=4).ok
    assert fuzz(Fidgets, zero_cost=True).counterexample.check == "zero cost"
    found = fuzz("greedy", invariant=lambda board, _: board.load(0) >= board.k).counterexample
    assert (found.check, len(found.trace)) == ("invariant", 1)

    class Proud(Greedy):
        def invariant(self, board):
            assert board.cost < 3, "too dear"

    assert "too dear" in fuzz(Proud).counterexample.reason


def test_an_algorithm_is_fuzzed_only_where_it_says():
    class Follow(Greedy):
        def supports(self, servers, k, epsilon):
            return epsilon >= servers - 1 and k < 100

        def serve(self, board, small, large):
            board.move(small, large.server)

    result = fuzz(Follow, examples=100)
    assert result.ok
    assert max(rules.servers for rules in result.sizes) == 3
    with pytest.raises(OutOfRange, match="does not support"):
        duel(Follow, "planted", 4, 4)
    with pytest.raises(InputError, match="none of the sizes"):
        fuzz(Follow, k=100)


def test_adversaries_are_checked_too():
    def pairs_up(board, rng):
        for v in range(0, board.servers * board.k - 1, 2):
            yield v, v + 1

    def spins(board, rng):
        while board.k > 1:
            pass
        yield from ()

    found = fuzz_adversary(pairs_up).counterexample
    assert found.check == "promise"
    assert found.command.startswith("partlab duel ")
    assert fuzz_adversary(spins, step_limit=0.2).counterexample.check == "time limit"


def test_new_writes_legal_players_and_never_overwrites(tmp_path):
    assert fuzz(str(new("algorithm", tmp_path / "my-rule")), examples=100, k=6).ok
    path = new("adversary", tmp_path / "chase.py")
    assert fuzz_adversary(str(path), examples=100).ok
    path.write_text("mine")
    with pytest.raises(InputError, match="exists already"):
        new("adversary", path)
    assert path.read_text() == "mine"
    for name in "random", "2x", "a b":
        with pytest.raises(InputError, match="name"):
            new("algorithm", tmp_path / name)


def test_installed_packages_register_plugins(tmp_path, monkeypatch):
    (tmp_path / "lab_extras.py").write_text((ROOT / "examples" / "algorithms.py").read_text())
    (info := tmp_path / "lab_extras-1.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: lab-extras\nVersion: 1\n")
    (info / "entry_points.txt").write_text(
        "[partlab.algorithms]\nhomesick = lab_extras:Homesick\ngone = lab_gone:Gone\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    kinds = {plugin.name: plugin.kind for plugin in plugins()}
    assert (kinds["homesick"], kinds["gone"]) == ("deterministic", "broken")
    assert duel("homesick", "doubling", 3, 8).merges == 21
