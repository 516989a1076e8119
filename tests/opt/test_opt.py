from collections import Counter
from itertools import combinations
from random import Random

import pytest
from helpers import any_edges, brute_opt, brute_packs, components, kept_promises
from hypothesis import given
from hypothesis import strategies as st

from partlab import DoesNotPack, duel, optimum, replay
from partlab.opt.highs import HighsAnswer, HighsModel
from partlab.opt.packing.completion import complete
from partlab.opt.packing.fit import pack, packs
from partlab.opt.packing.patterns import Patterns
from partlab.opt.packing.subsets import volume
from partlab.support.budget import Budget, Undecided


def check_placement(found, servers, k, edges):
    target = dict(found.placement)
    where = {}
    for piece in components(servers * k, edges):
        (server,) = [target[v] for v in piece if v in target] or [v // k for v in piece]
        where |= dict.fromkeys(piece, server)
    assert set(Counter(where.values()).values()) == {k}
    assert sum(server != v // k for v, server in where.items()) == found.upper


@pytest.fixture(params=["as it is", "without the method for tiny cases"])
def each_way(request, monkeypatch):
    if request.param != "as it is":
        monkeypatch.setattr("partlab.opt.offline.nearest._TINY_STEPS", -1)


@pytest.mark.usefixtures("each_way")
@given(st.one_of(kept_promises(), any_edges()))
def test_opt_equals_brute_force(game):
    servers, k, edges = game
    expected = brute_opt(servers, k, edges)
    if expected is None:
        with pytest.raises(DoesNotPack):
            optimum(edges, servers, k, strict=True)
    else:
        found = optimum(edges, servers, k, strict=True)
        assert (found.lower, found.upper) == (expected, expected)
        check_placement(found, servers, k, edges)


@pytest.mark.usefixtures("each_way")
@given(kept_promises())
def test_without_time_the_bounds_still_hold(game):
    servers, k, edges = game
    found = optimum(edges, servers, k, strict=True, time_limit=0)
    assert found.lower <= brute_opt(servers, k, edges) <= found.upper
    check_placement(found, servers, k, edges)


def test_opt_at_any_point_of_a_game():
    edges, seen = [(0, 3), (1, 6), (3, 7), (2, 4)], []

    def attack(board, rng):
        for edge in edges:
            yield edge
            seen.append(optimum(board).upper)

    duel("greedy", attack, 3, 3)
    assert seen == [brute_opt(3, 3, edges[:count]) for count in range(1, 5)]


def test_an_interval_is_never_called_exact():
    result = duel("greedy", "planted,away=1,shape=path,stop=0.7", 8, 64, time_limit=0)
    assert result.opt.lower < result.opt.upper
    assert not result.opt.exact
    assert result.to_json()["ratio_is"] == "at least"


def test_a_wrong_answer_from_the_solver_is_not_believed(monkeypatch):
    game = "planted,away=1,shape=path,stop=0.7", 4, 16
    truth = duel("greedy", *game).opt.upper
    monkeypatch.setattr(
        HighsModel, "solve", lambda self, *_, **__: HighsAnswer([1] * len(self.costs), 10**6)
    )
    found = duel("greedy", *game).opt
    assert found.lower <= truth <= found.upper


@st.composite
def tight_sizes(draw):
    """Bins cut into pieces, and then perhaps one vertex shifted between two pieces."""
    bins, capacity = draw(st.integers(2, 4)), draw(st.integers(6, 40))
    sizes = []
    for _ in range(bins):
        cuts = sorted(draw(st.sets(st.integers(1, capacity - 1), min_size=1, max_size=3)))
        sizes += [b - a for a, b in zip([0, *cuts], [*cuts, capacity], strict=True)]
    sizes = draw(st.permutations(sizes))
    shift = draw(st.integers(0, min(2, sizes[0] - 1)))
    return [sizes[0] - shift, sizes[1] + shift, *sizes[2:]], bins, capacity


def check_bins(filled, sizes, bins, capacity):
    assert len(filled) <= bins
    assert all(volume(filling) <= capacity for filling in filled)
    assert sum(filled, Counter()) == Counter(size for size in sizes if size > 1)


@given(tight_sizes())
def test_each_packing_method_agrees_with_brute_force(case):
    sizes, bins, capacity = case
    expected = brute_packs(sizes, bins, capacity)
    pieces = Counter(size for size in sizes if size > 1)
    answers = [pack(Counter(sizes), bins, capacity, Budget())]
    if pieces and max(pieces) <= capacity:
        answers.append(complete(pieces, bins, capacity, Budget()))
        if expected:
            assert Patterns(capacity, Budget()).relax(pieces, bins) is not None
    for filled in answers:
        assert (filled is not None) == expected
        if expected:
            check_bins(filled, sizes, bins, capacity)


def test_the_linear_program_proves_what_counting_misses():
    assert Patterns(10, Budget()).relax({6: 2, 5: 1, 3: 1}, 2) is None


@given(st.integers(3, 6), st.integers(0, 10**6), st.booleans())
def test_triplets_that_miss_by_one_vertex(bins, seed, shifted):
    sizes = triplets(bins, 100, seed)
    sizes[0], sizes[-1] = sizes[0] + shifted, sizes[-1] - shifted

    def splits(left):
        first, *rest = left or [None]
        return not left or any(
            splits([size for m, size in enumerate(rest) if m not in (i, j)])
            for i, j in combinations(range(len(rest)), 2)
            if first + rest[i] + rest[j] == 100
        )

    if min(sizes) > 25:  # so that no four pieces fit
        assert packs(Counter(sizes), bins, 100) == splits(sizes)


@pytest.mark.parametrize("seed", range(3))
def test_large_sets_one_vertex_from_packing(seed):
    sizes = [2 * size for size in triplets(20, 500, seed)]
    assert packs(Counter(sizes), 20, 1000) is True
    # An odd piece needs another beside it, and these two are too large to share a server.
    sizes = [*sizes[6:], 601, 599, 400, 400]
    assert packs(Counter(sizes), 20, 1000) is False


def triplets(bins, capacity, seed):
    rng, sizes = Random(seed), []
    for _ in range(bins):
        first = rng.randint(capacity * 38 // 100, capacity * 49 // 100)
        second = rng.randint(capacity // 4, (capacity - first) // 2)
        sizes += [first, second, capacity - first - second]
    return sizes


def test_undecided_is_not_does_not_pack():
    sizes = triplets(20, 1000, 0)
    assert packs(Counter(sizes), 20, 1000, work=100) is None
    with pytest.raises(Undecided):
        pack(Counter(sizes), 20, 1000, Budget(100))
    check_bins(pack(Counter(sizes), 20, 1000, Budget()), sizes, 20, 1000)


@given(any_edges([(2, 3), (2, 5), (3, 3), (3, 5), (4, 4), (4, 7), (5, 5)]))
def test_exactly_the_requests_that_break_the_promise_are_skipped(game):
    servers, k, edges = game
    used, skipped = [], 0
    for edge in edges:
        after = components(servers * k, [*used, edge])
        if not brute_packs(map(len, after), servers, k):
            skipped += 1
        elif len(after) < servers * k - len(used):
            used.append(edge)
    result = replay("greedy", edges, servers, k, time_limit=0)
    assert list(result.trace.edges()) == used
    read = result.input
    assert (read.used, read.skipped, read.undecided) == (len(used), skipped, 0)
    assert read.repeated == len(edges) - len(used) - skipped


def test_an_undecided_request_is_counted_apart(monkeypatch):
    def give_up(*_):
        raise Undecided

    monkeypatch.setattr("partlab.opt.packing.running.pack", give_up)
    read = replay("greedy", [(0, 1), (3, 4), (2, 5), (0, 3)], 2, 3).input
    assert (read.used, read.undecided, read.skipped) == (2, 1, 1)
