import json
from fractions import Fraction

import numpy as np
import pytest

from partlab import RuleBroken, duel
from partlab.algorithms.greedy import Greedy


def reported(value):
    class Reports(Greedy):
        def report(self):
            return {"x": value}

    return json.dumps(duel(Reports, "planted", 2, 2).to_json()["algorithm_report"]["x"])


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (np.float32(0.5), "0.5"),
        (np.longdouble(0.5), "0.5"),
        (np.bool_(True), "true"),
        (np.arange(3), "[0, 1, 2]"),
        (np.array(7, dtype=np.uint8), "7"),
        ({np.int64(1): [np.eye(1, dtype=np.float16)]}, '{"1": [[[1.0]]]}'),
        (np.array([np.nan, 1]), '["nan", 1.0]'),
        (np.datetime64("2020-01-01"), '"2020-01-01"'),
        (Fraction(1, 3), '"1/3"'),
        ([2**20_000], '["an integer of 20,001 bits"]'),
    ],
)
def test_numbers_in_a_report_stay_numbers(value, text):
    assert reported(value) == text


def test_a_report_that_holds_itself_is_the_players_fault():
    loop = []
    loop += [loop, loop]
    with pytest.raises(RuleBroken, match="hold itself"):
        reported(loop)
