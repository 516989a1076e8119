"""`solve` against the plain minimax and linear program of the tests, in processor time."""

import sys
import time
from fractions import Fraction
from pathlib import Path

import partlab

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from plain_minimax import plain_value
from plain_randomized import every_input, plain_ratio

GAMES = [(2, 3, 4, True), (3, 2, 3, True), (2, 7, 8, False), (3, 4, 4, False)]

for servers, k, capacity, randomized in GAMES:
    if "--randomized" in sys.argv and not randomized:
        continue
    began = time.process_time()
    value = partlab.solve(
        servers, k, epsilon=Fraction(capacity - k, k), randomized=randomized
    ).value
    ours = time.process_time() - began
    if randomized:
        plain = plain_ratio(servers, k, capacity, every_input(servers, k))
    else:
        plain = plain_value(servers, k, capacity)
    base = time.process_time() - began - ours
    times = f"{base:.1f} s / {ours:.2f} s = {base / ours:.0f}"
    print(
        f"{servers, k, capacity}{' randomized' * randomized}: {value} and {plain}; {times}",
        flush=True,
    )
