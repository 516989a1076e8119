"""`repack` against brute force, and the baselines written from public names."""

from collections import Counter

import pytest
from helpers import brute_opt, kept_promises, script
from hypothesis import given

from partlab import Algorithm, RuleBroken, duel, make_room, optimum, repack


@given(kept_promises())
def test_each_repacking_is_an_optimum_of_the_edges_so_far(game):
    servers, k, edges = game
    distances = []

    class Always(Algorithm):
        def serve(self, board, small, large):
            assert repack(board, small, large)
            assert {board.load(server) for server in range(servers)} == {k}
            distances.append(sum(board.piece(v).server != v // k for v in range(servers * k)))

    duel(Always, script(*edges), servers, k, epsilon=1)
    assert distances == [brute_opt(servers, k, edges[: n + 1]) for n in range(len(edges))]


def test_optimum_inside_serve_leaves_out_the_edge_and_the_single_vertices():
    seen = []

    class Asking(Algorithm):
        def serve(self, board, small, large):
            seen.append(optimum(board))
            repack(board, small, large)

    assert duel(Asking, script((0, 4)), 2, 4).cost == 2
    assert (seen[0].upper, seen[0].placement) == (0, ())


def test_repack_wants_the_two_pieces():
    class Confused(Algorithm):
        def serve(self, board, small, large):
            repack(board, small, large.server)

    with pytest.raises(RuleBroken, match="the two pieces that serve was given"):
        duel(Confused, script((0, 4)), 2, 4)


class Greedy(Algorithm):
    def serve(self, board, small, large):
        if small.server == large.server:
            return
        for guest, host in (small, large), (large, small):
            if board.load(host.server) + guest.size <= board.capacity:
                return board.move(guest, host.server)
        make_room(board, small, large)


class NearestInitial(Algorithm):
    def serve(self, board, small, large):
        if small.server != large.server:
            repack(board, small, large)


class MajorityVote(Algorithm):
    def serve(self, board, small, large):
        server = large.server
        if (small.size + large.size).bit_length() > large.size.bit_length():
            votes = Counter(small.colors) + Counter(large.colors)
            server = max(votes, key=lambda color: (votes[color], color == large.server, -color))
        board.move(small, server)
        board.move(large, server)
        if board.load(server) > board.capacity:
            repack(board, small, large)


@pytest.mark.parametrize(
    ("name", "own"),
    [("greedy", Greedy), ("nearest-initial", NearestInitial), ("majority-vote", MajorityVote)],
)
@pytest.mark.parametrize("adversary", ["planted", "doubling", "chase", "ping-pong"])
def test_public_names_suffice_for_the_baselines(name, own, adversary):
    built_in, written = (duel(algorithm, adversary, 3, 16) for algorithm in (name, own))
    assert built_in.cost > 0
    assert written.trace.log == built_in.trace.log
