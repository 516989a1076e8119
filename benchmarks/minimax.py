"""`solve` against the plain minimax of the tests, in processor time."""

import sys
import time
from fractions import Fraction
from pathlib import Path

import partlab

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from plain_minimax import plain_value

for servers, k, capacity in (2, 7, 8), (3, 4, 4):
    began = time.process_time()
    value = partlab.solve(servers, k, epsilon=Fraction(capacity - k, k)).value
    ours = time.process_time() - began
    plain = plain_value(servers, k, capacity)
    base = time.process_time() - began - ours
    times = f"{base:.1f} s / {ours:.2f} s = {base / ours:.0f}"
    print(f"{servers, k, capacity}: {value} and {plain}; {times}", flush=True)
