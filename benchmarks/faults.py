"""How many games the default budget needs for each fault in tests/faulty.py, on five seeds.

faults.py [FIRST_SEED]
"""

import sys
from pathlib import Path

import partlab

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from faulty import FAULTS, LiterallyMovable

first = int(sys.argv[1]) if sys.argv[1:] else 0
for algorithm in [*FAULTS, LiterallyMovable]:
    limit = 0.5 if algorithm.__name__.startswith("Loops") else 10
    results = [
        partlab.fuzz(algorithm, seed=seed, step_limit=limit) for seed in range(first, first + 5)
    ]
    caught = [result for result in results if not result.ok]
    games = [result.games for result in caught]
    edges = [(len(r.counterexample.trace), r.counterexample.check) for r in caught]
    print(f"{algorithm.__name__:<24} {len(caught)}/5, after {games} games; {edges}", flush=True)
