import random
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from helpers import PLAYERS

from partlab import duel, expected_ratio, replay
from partlab.algorithms.greedy import Greedy

DRAWS = [random.random, lambda: random.gauss(0, 1), np.random.rand, np.random.normal]


@pytest.mark.parametrize("draw", DRAWS)
def test_a_draw_from_a_global_generator_is_noticed_wherever_it_is_made(draw):
    class Early(Greedy):
        def __init__(self):
            draw()

    class Late(Greedy):
        def serve(self, board, small, large):
            draw()
            super().serve(board, small, large)

    def attack(board, rng):
        draw()
        yield 0, 1

    for _ in range(2):  # normal variates come in pairs, and the second is only looked up
        assert not duel(Early, "planted", 2, 2).repeatable
    assert not duel(Late, "planted", 2, 2).repeatable
    assert not duel("greedy", attack, 2, 2).repeatable
    assert not replay(Late, [(0, 2)], 2, 2).repeatable
    assert duel("ilp-randomized", "yao-servers", 4, 16).repeatable


@pytest.mark.parametrize(
    ("line", "repeatable"),
    [
        ("import scipy.optimize, networkx, numpy; numpy.random.default_rng(1).random()", True),
        ("import numpy; numpy.random.randint(2)", False),
    ],
)
def test_numpy_may_be_imported_in_the_middle_of_a_game(line, repeatable):
    program = (
        "import partlab, sys\n"
        "def attack(board, rng):\n"
        "    assert 'numpy.random' not in sys.modules\n"
        f"    {line}\n"
        "    yield 0, 1\n"
        "print(partlab.duel('greedy', attack, 2, 2).repeatable)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == f"{repeatable}\n"


@pytest.mark.parametrize("when", ["made", "loaded"])
def test_a_draw_before_the_game_is_noticed_by_every_command(when, tmp_path):
    spec = str(PLAYERS / "early_coin.py")
    if when == "loaded":
        text = Path(spec).read_text().replace("random.random()", "SEED")
        Path(spec := str(tmp_path / "coin.py")).write_text(f"{text}\nSEED = random.random()\n")
    game = duel(spec, "tug", 2, 8)
    assert not game.repeatable
    assert not replay(spec, game.trace).repeatable
    assert "do not repeat" in expected_ratio(spec, "tug", 2, 8, seeds=10).notes[0]
    assert not duel("greedy", f"frozen-doubling,against={spec}", 3, 8).repeatable
