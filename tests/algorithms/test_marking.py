from collections import Counter
from itertools import combinations
from math import log2
from random import Random
from statistics import mean, stdev

import pytest
from helpers import make_algorithm
from hypothesis import given, settings
from ilp_support import chain, feasible, hostile_games, watch

from partlab import duel
from partlab.adversary.floors import harmonic
from partlab.algorithms.ilp.pager import Pager
from partlab.algorithms.ilp.volumes import dominates


def paging_cost(pager, pages, h, k, order):
    """Each page in turn gets the heaviest requests that k vertices allow, and then leaves S_m."""
    left = set(range(pages))
    outside = set(pager.outside(left, h))
    cost = h
    for page in order[: pages - h]:
        for size in [2**i for i in range(int(log2(k))) for _ in range(k >> i + 1)] + [None]:
            if size is None:
                left.remove(page)
            else:
                cost += size / k * (page in outside)
                pager.request(page, size)
            if page in outside:
                now = set(pager.outside(left, h))
                cost += len(now - outside)
                outside = now
    return cost


@pytest.mark.parametrize(
    ("pages", "h", "k"), [(8, 1, 16), (128, 1, 16), (128, 4, 16), (32, 2, 128)]
)
def test_claim_21_on_the_pager_alone(pages, h, k):
    order = list(range(pages))
    bound = h + 7 / 3 * h * (log2(k) / 2 + harmonic(pages))
    costs = [paging_cost(Pager(pages, k, Random(s)), pages, h, k, order) for s in range(40)]
    assert mean(costs) <= bound
    if pages == 128:  # without its random draws, the same pager is above the bound
        tame = Pager(pages, k, Random(0))
        tame.score = [0] * pages
        assert paging_cost(tame, pages, h, k, order) > bound


def test_extraordinary_servers_have_the_largest_vectors_and_are_marked():
    reached = Counter()

    @settings(max_examples=60)
    @given(hostile_games([(8, "0", ""), (12, "1/12", ""), (32, "3/4", ",t=6,f=1,g=2")], 5))
    def check(game):
        servers, k, epsilon, options, edges = game
        algorithm = make_algorithm("ilp-randomized" + options)

        def look(board):
            volumes, chosen = algorithm.volumes, algorithm.schedule.extraordinary
            vectors = [volumes.source_vector(s) for s in range(servers)]
            ranks = [
                sum(v for top in range(0, k + 1, volumes.d) for size, v in vector if size <= top)
                for vector in vectors
            ]
            best = sum(ranks[s] for s in chosen)
            for other in combinations(range(servers), len(chosen)):
                assert sum(ranks[s] for s in other) <= best or not feasible(volumes, servers, other)
            marking = algorithm.marking
            assert algorithm.h_max <= marking.guess <= max(0, 2 * algorithm.h_max - 1)
            for s in chosen:
                above = [o for o in range(servers) if dominates(vectors[o], vectors[s])]
                marked = marking.pager.outside(above, marking.guess)
                reached["marked"] += s in marked
                if s not in marked and not marking.unmarked_choices:
                    reached["unmarked and uncounted"] += 1

        watch(algorithm, edges, servers, k, epsilon, look)

    check()
    assert reached["marked"] > 100
    assert not reached["unmarked and uncounted"]


def test_the_guess_of_h_max_doubles():
    guesses = []
    algorithm = make_algorithm("ilp-randomized")
    # Each mixed piece of 6 takes 2 from three colors, and is too big for any ordinary room.
    edges = [
        e for i in range(5) for e in chain([8 * (3 * i + c) + v for c in range(3) for v in (0, 1)])
    ]
    watch(algorithm, edges, 15, 8, 0, lambda board: guesses.append(algorithm.marking.guess))
    assert sorted(set(guesses) - {0}) == [1, 2, 4, 8]
    assert algorithm.h_max == 5


def test_small_merges_alone_can_move_the_mark():
    k, holders = 256, set()
    special = chain([c * k + v for c in range(3) for v in range(40)])
    pairs = [(3 * k + v, 3 * k + v + 1) for v in range(0, k, 2)]
    for seed in range(30):
        algorithm, seen = make_algorithm("ilp-randomized"), []

        def look(board, algorithm=algorithm, seen=seen):
            seen.append((*algorithm.schedule.extraordinary, algorithm.variants["generic"]))

        watch(algorithm, special + pairs, 5, k, "1/8", look, seed)
        (first, calls), (last, calls_at_the_end) = seen[len(special) - 1], seen[-1]
        assert calls == calls_at_the_end
        holders.add((first, last))
    assert holders == {(3, 3), (3, 4), (4, 4)}


def test_frozen_edges_hit_a_harmonic_number_of_extraordinary_servers():
    """Why the separation's law is H(ℓ − 3): only servers that are not special are drawn."""
    servers, hits = 11, []
    edges = list(duel("ilp-deterministic", "doubling", servers, 16).trace.edges())
    for seed in range(300):
        algorithm, seen = make_algorithm("ilp-randomized"), set()

        def look(board, algorithm=algorithm, seen=seen):
            seen.update(algorithm.schedule.extraordinary)

        watch(algorithm, edges, servers, 16, "1/8", look, seed)
        hits.append(len(seen - {0, 1, 2}))
    assert abs(mean(hits) - harmonic(servers - 3)) < 3 * stdev(hits) / 300**0.5
