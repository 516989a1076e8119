"""The verdicts of `partlab reproduce` at other seeds, and with another ε and other fixed sizes.

    python benchmarks/confirm.py FOLDER [CLAIM...]

Only the curves that count are played, and games without chance only once. FOLDER keeps them all.
"""

import sys
from dataclasses import replace
from pathlib import Path

from partlab.experiments.claims.catalog import statements
from partlab.experiments.claims.evidence import Evidence
from partlab.experiments.claims.grids import OTHER, USUAL
from partlab.experiments.reports.reproduce import games_of
from partlab.experiments.sweeps.grid import DEFAULT_TIMEOUT
from partlab.experiments.sweeps.runner import fill
from partlab.experiments.sweeps.store import open_store

RUNS = [*((seed, USUAL) for seed in range(2001, 2006)), (2006, OTHER)]


def main(folder, *wanted):
    Path(folder).mkdir(exist_ok=True)
    for seed, setting in RUNS:
        chosen = [s for s in statements("default", {}, seed, setting) if s.id in (wanted or [s.id])]
        chosen = [replace(s, tests=tuple(t for t in s.tests if t.counted)) for s in chosen]
        with open_store(Path(folder), write=True) as store:
            fill(store, games_of(chosen), {}, DEFAULT_TIMEOUT, None, None, None, False)
            evidence = Evidence(store.runs(), seed)
        print(f"seed {seed}, ε = {setting.epsilon}")
        for claim in (evidence.claim(statement, "") for statement in chosen):
            print(f"  {claim.verdict:13}{claim.id}", flush=True)
            for curve in (c for c in claim.curves if c.reason):
                print(f"    {curve.test.algorithm}, {curve.test.panel.title}: {curve.reason}")


if __name__ == "__main__":
    main(*sys.argv[1:])
