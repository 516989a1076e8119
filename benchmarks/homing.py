"""The worst ratios known at ℓ = 4, for docs/algorithms.md. Arguments: the algorithms to try."""

import sys
from pathlib import Path

import partlab

SAVED = sorted(map(str, Path(__file__).parent.parent.glob("tests/samples/attacks/*.py")))

for algorithm in sys.argv[1:] or ["homing", "greedy", "cheapest", "ilp-deterministic"]:
    for k in 64, 512, 4096:
        (scored,) = partlab.score(algorithm, 4, k, adversaries=SAVED).scores
        found = partlab.attack(algorithm, 4, k)
        worst = f"score {float(scored.worst):.1f} ({Path(scored.adversary).name})"
        print(f"{algorithm}, k = {k}: {worst}, attack {float(found.ratio):.1f}", flush=True)
