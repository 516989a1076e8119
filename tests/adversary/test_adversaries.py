import re
from collections import Counter
from fractions import Fraction
from statistics import mean

import pytest
from helpers import Restless, components, is_deficient, small_pieces
from hypothesis import given, settings
from hypothesis import strategies as st

from partlab import InputError, OutOfRange, duel
from partlab.adversary.doubling import doubling
from partlab.adversary.floors import FLOORS, harmonic
from partlab.adversary.ranges import unit
from partlab.game.rules import Rules


def final_sizes(result):
    return {len(piece) for piece in components(result.servers * result.k, result.trace.edges())}


@st.composite
def in_range(draw, least_k):
    slack = draw(st.integers(0, 8))
    k = least_k(unit(slack)) + draw(st.integers(0, 30))
    return draw(st.integers(3, 6)), k, Fraction(slack, k)


@settings(max_examples=60)
@given(in_range(lambda e: 8 * e), st.sampled_from(["greedy", "cheapest", Restless]))
def test_the_lemmas_of_section_7_1(parameters, algorithm):
    servers, k, epsilon = parameters
    rules = Rules.checked(servers, k, epsilon)
    e = unit(rules.slack)
    result = duel(algorithm, "doubling", servers, k, epsilon=epsilon)
    rounds, last = result.adversary_report["rounds"], result.adversary_report["last_color"]

    assert final_sizes(result) == {k}
    assert result.opt.lower == result.opt.upper == (8 * e if last < 3 else 12 * e)  # Lemma 29
    for color in set(range(servers)) - {last}:  # Lemma 27
        sizes = [r["size"] for r in rounds if r["color"] == color]
        assert sizes == [2**i for i in range(e.bit_length() - 1)]
    assert all(2 * r["cost"] >= e for r in rounds)  # Lemma 28 claims only e/4
    assert sum(r["cost"] for r in rounds) <= result.cost
    assert result.ratio >= FLOORS["doubling"](rules)

    def watched(board, rng):
        """The same game again, looking at the whole board before each round and after the last."""
        edges = doubling(board, rng)
        for _ in range(servers * (2 * e - 1) + 2):
            yield next(edges)
        for color, size, cost in (r.values() for r in rounds):
            assert is_deficient(board, color, e)  # Lemma 24
            sizes = sorted(piece.size for piece in small_pieces(board, color, e))
            assert set(sizes[1:]) == {size}  # Lemma 25
            assert sizes[0] <= size
            before, whole = board.cost, k - 2 * e * (color < 3)
            while (
                board.piece((color + 1) * k - 1).size < whole
                if 2 * size == e
                else sum(p.size < 2 * size for p in small_pieces(board, color, e)) > 1
            ):
                yield next(edges)
            assert board.cost - before == cost
        if rounds:  # Lemma 26, with the 6e that the final merges need
            assert is_deficient(board, last, e)
            sizes = [piece.size for piece in small_pieces(board, last, e)]
            assert max(sizes) < e
            assert sizes.count(max(sizes)) * max(sizes) >= 6 * e
        yield from edges

    assert duel(algorithm, watched, servers, k, epsilon=epsilon).cost == result.cost


def test_doubling_pairs_across_servers_whenever_it_can():
    e, k, chances = 8, 70, 0

    def watched(board, rng):
        nonlocal chances
        for u, v in doubling(board, rng):
            a, b = board.piece(u), board.piece(v)
            if a.size == b.size < e and min(u % k, v % k) >= 2 * e and board.piece(0).size == 6 * e:
                alike = [p for p in small_pieces(board, u // k, e) if p.size == a.size]
                # The final merges, which begin when ℓ − 1 colors are finished, pair nothing.
                finished = sum(board.piece(c * k + k - 1).size >= k - 2 * e for c in range(4))
                if finished < 3 and len({p.server for p in alike}) > 1:
                    chances += 1
                    assert a.server != b.server
            yield u, v

    duel(Restless, watched, 4, k)
    assert chances > 20


@given(in_range(lambda e: 6 * e + 1), st.integers(0, 99))
def test_yao_servers_ends_in_full_pieces_with_the_stated_opt(parameters, seed):
    servers, k, epsilon = parameters
    result = duel("greedy", "yao-servers", servers, k, epsilon=epsilon, seed=seed)
    e, last = result.adversary_report.values()
    assert final_sizes(result) == {k}
    assert result.opt.lower == result.opt.upper == (8 * e if last < 3 else 12 * e)


def test_yao_servers_costs_the_harmonic_number_and_any_server_may_be_last():
    games = [duel("cheapest", "yao-servers", 8, 8, seed=seed) for seed in range(100)]
    assert mean(game.cost for game in games) >= harmonic(8) - 1
    assert {game.adversary_report["last_color"] for game in games} == set(range(8))


@pytest.mark.parametrize(("servers", "k"), [(2, 2), (3, 16), (4, 128)])
def test_yao_matching_doubles_every_piece_in_each_round(servers, k):
    games = [duel("cheapest", "yao-matching", servers, k, seed=seed) for seed in range(20)]
    edges, n = list(games[0].trace.edges()), servers * k
    for size in (2**i for i in range(k.bit_length())):
        assert {len(piece) for piece in components(n, edges[: n - n // size])} == {size}
    ratio = Fraction(sum(game.cost for game in games), sum(game.opt.upper for game in games))
    assert ratio >= FLOORS["yao-matching"](Rules.checked(servers, k))


@pytest.mark.parametrize("adversary", ["yao-servers", "yao-matching", "planted"])
def test_oblivious_edges_depend_on_the_seed_alone(adversary):
    def edges(algorithm, seed):
        return list(duel(algorithm, adversary, 5, 16, seed=seed).trace.edges())

    assert edges("greedy", 1) == edges(Restless, 1) != edges("greedy", 2)


@pytest.mark.parametrize("shape", ["tree", "path", "sorted"])
def test_planted_shapes_and_share(shape):
    result = duel("greedy", f"planted,away=10%,shape={shape}", 4, 50)
    edges = list(result.trace.edges())
    assert final_sizes(result) == {50}
    assert result.opt.upper == result.adversary_report["away"] == 20
    degrees = Counter(v for edge in edges for v in edge)
    assert (max(degrees.values()) == 2) == (shape != "tree")
    runs = [pair for g in components(200, edges) for pair in zip(g, g[1:], strict=False)]  # noqa: RUF007
    assert (set(runs) == set(edges)) == (shape == "sorted")


@given(st.integers(1, 4), st.integers(1, 7), st.fractions(0, 1, max_denominator=20))
def test_planted_is_defined_for_all_sizes_and_shares(servers, k, away):
    result = duel("greedy", f"planted,away={away}", servers, k)
    assert final_sizes(result) == {k}
    if servers > 1:
        assert 0 <= round(away * servers * k) - result.adversary_report["away"] <= 1


def test_planted_stops_early_on_the_same_edges():
    whole, part = (duel("greedy", f"planted,stop={stop}", 4, 26) for stop in (1, 0.29))
    assert list(part.trace.edges()) == list(whole.trace.edges())[:29]


@pytest.mark.parametrize(
    ("adversary", "servers", "k", "epsilon", "fixes"),
    [
        ("doubling", 2, 64, "1/8", ["-l 3"]),
        ("doubling", 2, 4, "1/8", ["-l 3", "-k 8"]),
        ("doubling", 3, 100, "1/8", ["-k 71", "-k 128", "--epsilon 2/25"]),
        ("doubling", 3, 4, "1/8", ["-k 8"]),
        ("doubling", 3, 64, "1/2", ["--epsilon 1/8"]),
        ("doubling", 3, 4, "1/2", ["-k 8", "--epsilon 0"]),
        ("yao-servers", 3, 80, "1/8", ["-k 71", "-k 97", "--epsilon 1/10"]),
        ("yao-matching", 2, 24, "1/8", ["-k 16", "-k 32"]),
        ("yao-matching", 2, 1, "1/8", ["-k 2"]),
        ("yao-matching", 1, 2, "1/8", ["-l 2"]),
    ],
)
def test_refusals_name_the_nearest_valid_parameters(adversary, servers, k, epsilon, fixes):
    with pytest.raises(OutOfRange) as caught:
        duel("greedy", adversary, servers, k, epsilon=epsilon)
    assert re.findall(r"(?:-l|-k|--epsilon) [\d/]+", str(caught.value)) == fixes


@pytest.mark.parametrize("option", ["away=5", "stop=-1", "shape=star", "awya=0.1", "away"])
def test_planted_refuses_bad_options(option):
    with pytest.raises(InputError, match=option.split("=")[0]):
        duel("greedy", f"planted,{option}", 2, 2)
