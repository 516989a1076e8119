"""What a board tells a player: its step, how it prints, and whether an edge keeps the promise."""

from itertools import combinations
from random import Random

import pytest
from helpers import brute_packs, script

from partlab import Algorithm, BlindView, BoardView, RuleBroken, duel, make_room, oblivious
from partlab.algorithms.greedy import Greedy
from partlab.experiments.measure.trials import Trials
from partlab.experiments.search.fuzzing.fuzz import fuzz_adversary
from partlab.game.referee import Referee
from partlab.game.rules import Rules
from partlab.game.state import State
from partlab.opt.offline.optimum import Solver


def test_the_step_is_the_one_that_errors_name():
    seen = []

    class Quitter(Algorithm):
        def serve(self, board, small, large):
            seen.append(board.step)

    def attack(board, rng):
        for edge in (0, 1), (1, 0), (2, 3), (0, 4):
            seen.append(-board.step)
            yield edge

    with pytest.raises(RuleBroken) as broken:
        duel(Quitter, attack, 2, 4)
    assert seen == [0, 1, -1, -1, 2, -2, 3]
    assert broken.value.step == 3


def printed(algorithm, servers, k, edges, mark=lambda attack: attack):
    def attack(board, rng):
        yield from script(*edges)(board, rng)
        return {"board": repr(board), "piece": repr(board.piece(0))}

    return duel(algorithm, mark(attack), servers, k, epsilon=1).adversary_report


def test_boards_and_pieces_print_what_they_hold():
    assert dict(printed("greedy", 2, 4, [(0, 1), (4, 0)])) == {
        "board": "BoardView(servers=2, k=4, capacity=8, step=2, pieces=6, cost=1)\n"
        "  server 0: load 5, pieces by size {3: 1, 1: 2}\n"
        "  server 1: load 3, pieces by size {1: 3}",
        "piece": "Piece(vertex=1, size=3, server=0, colors={0: 2, 1: 1})",
    }


def test_a_large_board_prints_briefly():
    shown = printed("greedy", 100, 50, [(50 * color, 0) for color in range(1, 40)])
    assert shown["board"].endswith("… 92 more, with loads from 49 to 50")
    assert shown["piece"].endswith("7: 1, … 32 more})")


def test_an_oblivious_view_prints_the_same_wherever_the_pieces_are():
    class Backward(Algorithm):
        def serve(self, board, small, large):
            make_room(board, large, small)

    edges = [(0, 1), (4, 0)]
    assert printed("greedy", 2, 4, edges) != printed(Backward, 2, 4, edges)
    assert printed("greedy", 2, 4, edges, oblivious) == printed(Backward, 2, 4, edges, oblivious)


def test_can_join_agrees_with_brute_force():
    refused = 0
    for seed in range(40):
        rng = Random(seed)
        servers, k = rng.randint(1, 4), rng.randint(2, 7)
        state = State(Rules.checked(servers, k), Solver(servers, k))
        board = BlindView(state)
        while len(pieces := list(state.pieces())) > 1:
            pairs = list(combinations(pieces, 2))
            for a, b in rng.choices(pairs, k=rng.choice((0, 6))):
                rest = [piece.size for piece in pieces if piece not in (a, b)]
                packs = brute_packs([a.size + b.size, *rest], servers, k)
                assert board.can_join(a.vertex, b.vertex) is packs
                refused += not packs and a.size + b.size <= k
            state.join(*(piece.vertex for piece in rng.choice(pairs)))  # may break the promise
    assert refused > 20


def test_can_join_is_none_when_undecided():
    state = State(Rules.checked(2, 4))
    board = BoardView(state)
    assert board.can_join(0, 4) is True
    for edge in (0, 1), (1, 2), (3, 4), (5, 6):
        state.join(*edge)
    assert (board.can_join(0, 3), board.can_join(0, 1)) == (False, True)
    assert board.can_join(3, 5) is None  # a bare state has no packer to ask


def careful(board, rng):
    """Joins at random until the servers are full."""
    edges = list(combinations(range(min(board.servers * board.k, 24)), 2))
    rng.shuffle(edges)
    for edge in edges:
        assert board.can_join(*edge) is not None
        if board.can_join(*edge):
            yield edge


@pytest.mark.parametrize("adversary", [careful, oblivious(lambda *given: careful(*given))])
def test_can_join_works_wherever_games_are_played(adversary):
    rules = Rules.checked(3, 8)
    assert duel("greedy", adversary, 3, 8).merges == 21
    assert Trials("greedy", 0).play(rules, adversary, 0).merges == 21
    assert fuzz_adversary(adversary, examples=15, servers=3, k=8).ok
    referee = Referee(rules, Solver(3, 8), {}, None)
    assert len(referee.play(Greedy(), adversary, 0).trace) == 21


def test_can_join_refuses_what_is_no_vertex():
    with pytest.raises(RuleBroken, match="there is no vertex 4"):
        duel("greedy", lambda board, rng: [board.can_join(0, 4)], 2, 2)
