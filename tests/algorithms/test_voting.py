"""Each step of docs/proofs/ceilings.md, on fuzzed games. The votes are recounted from the edges."""

from collections import Counter
from fractions import Fraction

import pytest
from helpers import kept_promises, script
from hypothesis import example, given
from hypothesis import strategies as st
from ilp_support import hostile_games

from partlab import Algorithm, assert_legal, duel, make_room, repack, replay, strategies
from partlab.algorithms.ceilings import CEILINGS
from partlab.algorithms.majority_vote import MajorityVote
from partlab.algorithms.plurality import Plurality
from partlab.game.rules import Rules

HOSTILE = hostile_games([(k, e, "") for k in (8, 13, 32) for e in ("0", "1/8", "1/2", "3")])
GAMES = HOSTILE.map(lambda g: (*g[:3], script(*g[4]))) | strategies.adaptive_games(
    strategies.rules(4, 16)
).map(lambda g: (g.servers, g.k, g.epsilon, g.adversary))
CHASE = 3, 32, "1/8", "chase"


def watched(base, servers, k, epsilon, adversary):
    """The game, and for each step: cost before, voted moves, overload, and whether it repacked."""
    steps = []

    class Watched(base):
        def serve(self, board, small, large):
            colors = Counter(small.colors) + Counter(large.colors)
            target = large.server
            if colors.total().bit_length() > large.size.bit_length():
                target = min(colors, key=lambda c: (-colors[c], c != target, c))
            voted = sum(piece.size for piece in (small, large) if piece.server != target)
            overload, before = board.load(target) + voted > board.capacity, self._repackings
            super().serve(board, small, large)
            steps.append((board.cost, voted, overload, self._repackings > before))

    return duel(Watched, adversary, servers, k, epsilon=epsilon), steps


@given(GAMES)
@example(CHASE)
def test_lemmas_1_to_3_up_to_the_first_overload(drawn):
    servers, k, epsilon, adversary = drawn
    game = duel("greedy", adversary, servers, k, epsilon=epsilon)
    opt, b, levels = game.opt.upper, game.capacity - k + 1, k.bit_length() - 1
    final = {v: {v} for v in range(servers * k)}
    for u, v in game.trace.edges():
        final |= dict.fromkeys(both := final[u] | final[v], both)
    goal = {v: v // k for v in final}
    goal |= {v: server for vertex, server in game.opt.placement for v in final[vertex]}

    piece, where, moves = {v: {v} for v in final}, {v: v // k for v in final}, Counter()
    for u, v in game.trace.edges():
        large = v if len(piece[v]) >= len(piece[u]) else u
        merged, target = piece[u] | piece[v], where[large]
        colors = Counter(w // k for w in merged)
        if len(merged).bit_length() > len(piece[large]).bit_length():
            target = min(colors, key=lambda c: (-colors[c], c != target, c))
        moves.update(w for w in merged if where[w] != target)
        piece |= dict.fromkeys(merged, merged)
        where |= dict.fromkeys(merged, target)
        if target != goal[u]:
            bad = len(merged) - colors[goal[u]]
            assert len(merged) < 4 * bad
            assert len(merged) - colors[target] < 3 * bad
        assert max(moves.values(), default=0) <= levels
        assert len(moves) <= 4 * opt
        if Counter(where.values())[target] > game.capacity:
            assert 3 * opt >= b
            break


@given(GAMES)
@example(CHASE)
def test_lemma_4_for_majority_vote(drawn):
    game, steps = watched(MajorityVote, *drawn)
    b, opt, since = game.capacity - game.k + 1, game.opt.upper, 0
    costs = [*(step[0] for step in steps[1:]), game.cost]
    for (before, voted, overload, repacked), after in zip(steps, costs, strict=False):
        since += voted
        assert repacked == overload
        assert after - before <= (since + 2 * opt if repacked else voted)
        if repacked:
            assert since >= b
            since = 0
    voted = sum(step[1] for step in steps)
    assert voted <= game.servers * game.k * (game.k.bit_length() - 1)
    assert game.cost * b <= 8 * voted * opt or not any(step[2] for step in steps)


@given(GAMES)
@example(CHASE)
def test_plurality_repairs_only_while_it_can_afford_to(drawn):
    game, steps = watched(Plurality, *drawn)
    b, so_far = game.capacity - game.k + 1, 0
    costs = [*(step[0] for step in steps[1:]), game.cost]
    for (before, voted, overload, repacked), after in zip(steps, costs, strict=False):
        so_far += voted
        assert overload or (after - before == voted and not repacked)
        assert repacked or not overload or before * b <= 8 * so_far * game.opt.upper
    assert game.algorithm_report["ceiling_guaranteed"]
    assert game.cost <= game.algorithm_report["ceiling"] * game.opt.upper


@given(GAMES)
def test_pluralitys_lower_bound_is_below_opt(drawn):
    servers, k, epsilon, adversary = drawn
    player = Plurality()
    opt = duel(player, adversary, servers, k, epsilon=epsilon).opt
    assert player._least_opt <= opt.upper


def test_plurality_keeps_its_ceiling_even_if_every_repair_is_wasteful(monkeypatch):
    def wasteful(board, guest, host):
        for piece in [p for server in range(board.servers) for p in board.pieces(server)]:
            board.move(piece, (piece.server + 1) % board.servers)
        make_room(board, guest, host)

    monkeypatch.setattr("partlab.algorithms.plurality.make_room", wasteful)
    game, steps = watched(Plurality, 4, 128, "1/8", "chase")
    voted, b = sum(step[1] for step in steps), 17
    assert game.algorithm_report["repackings"] > 10
    assert game.cost <= Fraction(8 * voted * game.opt.upper, b) + 2 * 512


@pytest.mark.parametrize("name", CEILINGS)
def test_the_fuzzer_finds_nothing_above_a_ceiling(name):
    def ceiling(*sizes):
        return CEILINGS[name](Rules(*sizes))

    assert_legal(
        name, examples=20, servers=3, k=6, epsilon="1/6", max_ratio=ceiling, zero_cost=True
    )


def test_a_game_above_its_ceiling_says_so(monkeypatch):
    assert duel("plurality", "tug", 2, 16).warnings == ()
    monkeypatch.setitem(CEILINGS, "plurality", lambda rules: Fraction(1))
    assert "above the algorithm's proven ceiling" in duel("plurality", "tug", 2, 16).warnings[0]


class Nearest(Algorithm):
    def serve(self, board, small, large):
        if small.server != large.server:
            repack(board, small, large)


class Voting(Algorithm):
    def serve(self, board, small, large):
        target, colors = large.server, Counter(small.colors) + Counter(large.colors)
        if colors.total().bit_length() > large.size.bit_length():
            target = max(colors, key=lambda color: (colors[color], color == target, -color))
        board.move(small, target)
        board.move(large, target)
        if board.load(target) > board.capacity:
            repack(board, small, large)


@pytest.mark.parametrize(
    ("mine", "name"), [(Nearest, "nearest-initial"), (Voting, "majority-vote")]
)
@given(kept_promises([(2, 7), (3, 6), (4, 5)]), st.sampled_from(["0", "1/3"]))
def test_the_baselines_can_be_written_with_repack(mine, name, game, epsilon):
    servers, k, edges = game
    ours = duel(name, script(*edges), servers, k, epsilon=epsilon)
    assert list(replay(mine, ours.trace).trace.steps()) == list(ours.trace.steps())
