"""People cite the built-ins, so each must go on playing the games that it was released with."""

import csv
import hashlib
import json

import pytest
from helpers import SAMPLES

from partlab import duel, plugins

GAMES = list(csv.DictReader((SAMPLES / "released-games.csv").read_text().splitlines()))


@pytest.mark.parametrize("algorithm", sorted({game["algorithm"] for game in GAMES}))
def test_the_cost_and_every_move_are_as_released(algorithm):
    for row in (game for game in GAMES if game["algorithm"] == algorithm):
        players = algorithm, row["adversary"], int(row["servers"]), int(row["k"])
        game = duel(*players, epsilon=row["epsilon"], seed=int(row["seed"]), time_limit=0)
        steps = hashlib.sha256(json.dumps(list(game.trace.steps())).encode()).hexdigest()[:12]
        assert (game.cost, steps) == (int(row["cost"]), row["steps"]), row


def test_every_built_in_is_in_the_table():
    assert {plugin.name for plugin in plugins()} <= {
        game[side] for game in GAMES for side in ("algorithm", "adversary")
    }
