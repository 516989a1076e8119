"""`phases`, and the option inner= that it shares with `repeat`."""

import sys

import pytest
from helpers import alive, make_algorithm, script

from partlab import InputError, OutOfRange, RuleBroken, duel
from partlab.experiments.sweeps.sources import source_files
from partlab.play.registry import inner_spec

MINE = """
from partlab import Algorithm, make_room

class Mine(Algorithm):
    def __init__(self, foo: int = 0):
        self.foo = foo

    def supports(self, servers, k, epsilon):
        return servers < 9

    def serve(self, board, small, large):
        import rule
        {}
"""
PROGRAM = """
import json, os, sys
print(os.getpid(), file=open(sys.argv[1], "a"), flush=True)
for line in sys.stdin:
    asked = json.loads(line)
    if asked["type"] == "start":
        print(json.dumps({"protocol": 1}), flush=True)
    else:
        move = [asked["small"]["vertex"], asked["large"]["server"]]
        print(json.dumps({"step": asked["step"], "moves": [move]}), flush=True)
"""


def mine(folder, body):
    (folder / "rule.py").write_text("FOO = 1")
    (folder / "mine.py").write_text(MINE.format(body))
    return f"phases,inner={folder / 'mine.py'}"


def game(algorithm, adversary="drift", servers=3, k=4, **rules):
    rules = {"alpha": 2, "requests": 400, "time_limit": 0} | rules
    return duel(algorithm, adversary, servers, k, **rules)


@pytest.mark.parametrize("inner", ["greedy", "homing", "ilp-deterministic", "plurality"])
def test_at_alpha_1_it_is_the_inner_algorithm_while_every_edge_is_remote(inner):
    def remote_edges(board, rng):
        for _ in range(60):
            u, v = rng.sample(range(32), 2)
            if board.piece(u).server != board.piece(v).server and board.can_join(u, v):
                yield u, v

    learning = duel(inner, remote_edges, 4, 8, time_limit=0)
    general = game(f"phases,inner={inner}", script(*learning.trace.edges()), 4, 8, alpha=1)
    assert general.algorithm_report["phases"] == 1
    assert general.moved == learning.cost > 0


def test_counts_add_up_between_pieces_and_a_broken_promise_evens_the_loads():
    edges = [(0, 3), (1, 3), (0, 3), (1, 0), (2, 0), (2, 3), (0, 4), (1, 4)]
    result = game("phases,inner=greedy", script(*edges), 2, 3, epsilon=1)
    moves = [list(moves) for _, moves in result.trace.steps()]
    assert moves[:4] == [[], [], [(0, 1)], [(1, 1)]]
    assert moves[4:6] == [[], [(5, 0), (4, 0)]]  # the piece {0, 1, 3} cannot take 2


def test_a_file_keeps_its_options_neighbours_and_range(tmp_path):
    spec = mine(tmp_path, "assert self.foo == rule.FOO; make_room(board, small, large)") + ",foo=1"
    assert game(spec).algorithm_report["phases"] > 1
    assert "rule" not in sys.modules
    assert inner_spec(spec + ",@short") == f"{tmp_path / 'mine.py'},foo=1"
    assert [path.name for path in source_files(spec)] == ["mine.py", "rule.py"]
    with pytest.raises(OutOfRange, match="does not support"):
        game(spec, servers=9)
    with pytest.raises(InputError, match="has no option 'bar'"):
        game(spec + ",bar=1")


@pytest.mark.parametrize(
    ("body", "told"),
    [
        ("pass", "mine.py broke the learning model's rules in phase 1: .* still apart"),
        ("board.move(small, large.server)", "mine.py broke .* its capacity is 4"),
        ("board.move(small, 7)", "(?s)mine.py broke .* no server 7.*line 13"),
        ("1 / 0", "(?s)mine.py.*ZeroDivisionError"),
    ],
)
def test_a_faulty_inner_algorithm_is_blamed(tmp_path, body, told):
    with pytest.raises(RuleBroken, match=told) as raised:
        game(mine(tmp_path, body))
    assert raised.value.side == "algorithm"


def test_each_phase_has_its_own_program(tmp_path):
    (tmp_path / "pull.py").write_text(PROGRAM)
    spec, seen = f"phases,inner=exec:{sys.executable} {tmp_path}/pull.py {tmp_path}/pids", []

    def attack(board, rng):
        for _ in range(6):
            yield board.vertices(0)[0], board.vertices(1)[0]
            seen.append(sum(map(alive, (tmp_path / "pids").read_text().split())))

    assert game(spec, attack, 2, 2, alpha=1, epsilon="1/2").algorithm_report["phases"] > 2
    assert seen == [1] * 6


def test_it_is_deterministic_exactly_if_the_inner_one_is():
    assert make_algorithm("phases").deterministic
    assert not make_algorithm("phases,inner=homing-randomized").deterministic


def test_a_general_player_is_refused_as_inner(tmp_path):
    (tmp_path / "own.py").write_text(
        "from partlab import GeneralAlgorithm\n"
        "class Own(GeneralAlgorithm):\n    def serve(self, board, u, v): pass\n"
        "def attack(board, rng):\n    yield 0, board.vertices(1)[0]\n"
    )
    for inner in "crep", "phases", tmp_path / "own.py":
        with pytest.raises(InputError, match="play it without phases"):
            game(f"phases,inner={inner}")
    for inner in "ring", "repeat":
        with pytest.raises(InputError, match="play it without repeat"):
            game("stay", f"repeat,inner={inner}")
    with pytest.raises(RuleBroken, match="play it without repeat"):
        game("stay", f"repeat,inner={tmp_path / 'own.py'}")
