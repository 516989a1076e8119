"""The worst ratios known at ℓ = 4, for docs/algorithms.md. Arguments: the algorithms to try."""

import sys

import partlab

for algorithm in sys.argv[1:] or [
    "homing",
    "greedy",
    "cheapest",
    "ilp-deterministic",
    "majority-vote",
]:
    for k in 64, 512, 4096:
        (scored,) = partlab.score(algorithm, 4, k).scores
        found = partlab.attack(algorithm, 4, k)
        worst = f"score {float(scored.worst):.1f} ({scored.adversary})"
        print(f"{algorithm}, k = {k}: {worst}, attack {float(found.ratio):.1f}", flush=True)
