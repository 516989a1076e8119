"""The figures on attack in docs/scoring.md. Arguments: the seeds (by default 0 to 5)."""

import sys
import tempfile
from pathlib import Path

import partlab

GAMES, SIZES = 3000, (4, 32)
seeds = [int(word) for word in sys.argv[1:]] or range(6)

# doubling has no chance in it, so any number of its games is one.
print(f"doubling      {float(partlab.duel('greedy', 'doubling', *SIZES).ratio):.2f}")
kinds = [
    f"planted,away={a},shape={s}" for a in ("1/64", "1/16", "1/4", 1) for s in ("tree", "path")
]
games = (partlab.duel("greedy", kinds[i % len(kinds)], *SIZES, seed=i) for i in range(GAMES))
print(f"random games  {float(max(game.ratio for game in games)):.2f}")
for seed in seeds:
    worst = partlab.attack("greedy", *SIZES, budget=GAMES, seed=seed)
    print(f"attack        {float(worst.ratio):.2f}", flush=True)

with tempfile.TemporaryDirectory() as folder:
    script = str(Path(folder, "worst.py"))
    for algorithm, k in ("ilp-deterministic", 256), ("greedy", 4096):
        for seed in seeds:
            worst = partlab.attack(algorithm, 2, k, seed=seed, from_scratch=True, script=script)
            larger = partlab.duel(algorithm, script, 2, 4 * k).ratio
            figures = f"{float(worst.ratio):.1f}, and at 4k {float(larger):.1f}"
            print(f"{algorithm} from scratch at k = {k}: {figures}", flush=True)
