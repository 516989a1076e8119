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
from partlab.experiments.claims.planning import games_of, searches_of, with_adversaries
from partlab.experiments.reports.scoreboard import SECONDS
from partlab.experiments.sweeps.runner import Runner, Workers
from partlab.experiments.sweeps.store import open_store

RUNS = [*((seed, USUAL) for seed in range(3001, 3006)), (3006, OTHER)]


def main(folder, *wanted):
    Path(folder).mkdir(exist_ok=True)
    for seed, setting in RUNS:
        chosen = [s for s in statements("default", {}, seed, setting) if s.id in (wanted or [s.id])]
        chosen = [replace(s, tests=tuple(t for t in s.tests if t.counted)) for s in chosen]
        with open_store(Path(folder), write=True) as store:
            runner = Runner(store, Workers())
            runner.play([job for s in chosen for t in s.tests for job in searches_of(t, SECONDS)])
            chosen = [
                replace(s, tests=tuple(with_adversaries(t, runner, SECONDS)[0] for t in s.tests))
                for s in chosen
            ]
            runner.plan(games_of(chosen), {})
            runner.play(games_of(chosen))
            evidence = Evidence(store.runs(), seed)
        print(f"seed {seed}, ε = {setting.epsilon}")
        for claim in (evidence.claim(statement, "") for statement in chosen):
            print(f"  {claim.verdict:13}{claim.id}", flush=True)
            for curve in (c for c in claim.curves if c.reason):
                print(f"    {curve.test.algorithm}, {curve.test.panel.title}: {curve.reason}")


if __name__ == "__main__":
    main(*sys.argv[1:])
