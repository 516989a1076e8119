"""Each error in the paper that docs/paper.md lists, with the input that shows it."""

from itertools import combinations

import pytest
from faulty import LiterallyMovable
from helpers import is_deficient, script
from ilp_support import chain, feasible, play, watch

from partlab import RuleBroken, duel
from partlab.algorithms.ilp.algorithm import IlpDeterministic, IlpRandomized
from partlab.algorithms.ilp.marking import _Marks
from partlab.algorithms.ilp.volumes import MIXED, dominates


def test_the_literal_movable_overloads_a_server():
    """Grow pieces on server 1 with a share of color 0 between 1 − 2ε and 1 − ε."""
    k, t = 4096, 100  # 1 foreign vertex in 21 to 40 is too many to go home, too few to be evicted

    def attack(board, rng):
        natives, foreigners = iter(range(k)), iter(range(k, 2 * k))
        pieces = [next(foreigners) for _ in range(13)]
        for stage in [natives] * 20, [natives] * 19 + [foreigners] + [natives] * 39:
            for piece in pieces:
                for source in stage:
                    yield next(source), piece

    with pytest.raises(RuleBroken, match="server 1 holds"):
        duel(LiterallyMovable(t=t), attack, 3, k, epsilon="1/8")
    result = duel(IlpDeterministic(t=t), attack, 3, k, epsilon="1/8")
    assert result.peak_load <= result.algorithm_report["constants"]["R"] + 2 * t


def test_a_small_piece_can_change_the_ilp():
    algorithm, vectors = IlpDeterministic(t=8, f=2, g=4, audit=True), []

    def look(board):
        vectors.append((algorithm.volumes.source_vector(0), sum(algorithm.volumes.committed)))

    # The third foreign vertex tips the piece, and brings its uncommitted volume only up to 2f.
    watch(algorithm, [*chain(range(9)), (41, 0), (42, 0), (43, 0)], 2, 41, 2, look)
    (before, committed), (after, still_committed) = vectors[-2:]
    assert committed == still_committed
    assert before != after
    assert algorithm.variants["generic"] == 1


def test_a_piece_can_become_monochromatic_by_turning_large():
    """Special Variant B takes it to be at home already, and no step of the paper sends it there."""
    algorithm, seen = IlpDeterministic(t=8, f=2, g=4, audit=True), []

    def look(board):
        piece = board.piece(0)
        seen.append((algorithm.volumes.owner[piece.vertex], piece.server))

    watch(algorithm, [(41, 42), *((v, 41) for v in range(6))], 2, 41, 2, look)
    assert seen[-2:] == [(MIXED, 1), (0, 0)]


def test_lemma_38_fails():
    """Server 0's source vector is ≥_p server 1's, yet h = 1 needs server 1 extraordinary."""
    k = 12
    pieces = [range(v, v + 3) for v in range(0, 12, 3)] + [range(v, v + 4) for v in (12, 16, 20)]
    pieces += [range(24, 32), range(36, 44), range(32, 36), range(44, 48), (32, 44)]
    algorithm = IlpRandomized(audit=True)
    edges = [edge for piece in pieces for edge in chain(piece)]
    reports = []
    for seed in range(8):
        reports.append(play(algorithm, edges, 4, k, 0, seed=seed).algorithm_report)
        assert algorithm.schedule.extraordinary == {1}
    volumes = algorithm.volumes
    assert dominates(volumes.source_vector(0), volumes.source_vector(1))
    options = [*combinations(range(4), 0), *combinations(range(4), 1)]
    assert [option for option in options if feasible(volumes, 4, option)] == [(1,)]
    assert any(report["unmarked_choices"] for report in reports)  # so Lemma 19 fails too


def test_a_mark_lost_to_small_merges_is_counted():
    """The same pieces, scaled up, with single vertices to spare on server 1."""
    k = 480
    pieces = [range(v, v + 112) for v in range(0, k, 120)]
    pieces += [range(v, v + 152) for v in range(k, 2 * k, 160)]
    pieces += [range(s * k + a, s * k + b) for s in (2, 3) for a, b in ((0, 320), (320, k))]
    pieces += [(2 * k + 320, 3 * k + 320)]
    pieces += [range(v + a, v + a + 4) for v in range(k + 152, 2 * k, 160) for a in (0, 4)]
    edges = [edge for piece in pieces for edge in chain(piece)]
    for seed in range(150):
        algorithm = IlpRandomized(t=5, f=0, g=4)
        duel(algorithm, script(*edges), 4, k, epsilon="1/32", seed=seed, time_limit=0)
        marks = _Marks(algorithm.marking, algorithm.marking.pager)
        assert 1 in marks.marks(marks.vector(1))[0] or algorithm.marking.unmarked_choices


def test_one_deficient_color_is_enough_for_an_algorithm():
    """So the paper's rule, to go on while two are deficient, would play no round at all."""
    from partlab.adversary.doubling import doubling

    def attack(board, rng):
        edges = doubling(board, rng)
        for _ in range(8 * 15 + 2):
            yield next(edges)
        return {"deficient": sum(is_deficient(board, color, 8) for color in range(8))}

    assert duel("ilp-deterministic", attack, 8, 64).adversary_report["deficient"] == 1
