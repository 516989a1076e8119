"""How much of the ILP algorithms' scatter about log k comes from their constants t and f."""

import numpy as np

from partlab import duel
from partlab.experiments.claims.catalog import statements
from partlab.experiments.claims.growth import judge

CURVES = [
    ("ilp-deterministic", "doubling"),
    ("ilp-deterministic", "yao-matching"),
    ("ilp-randomized", "frozen-doubling"),
]
PANELS = {
    test.panel.adversary: test.panel
    for statement in statements("default")
    for test in statement.tests
    if test.panel.axis == "k"
}


def point(algorithm, options, panel, k):
    adversary = panel.adversary
    if adversary == "frozen-doubling":  # the recording depends on the constants too
        recorded = duel(f"ilp-deterministic{options}", "doubling", panel.fixed, k).trace

        def adversary(board, rng):
            return recorded.edges()

    games = [
        duel(algorithm + options, adversary, panel.fixed, k, seed=seed)
        for seed in range(panel.seeds)
    ]
    return [(game.cost, game.opt.upper if panel.measure == "ratio" else k / 8) for game in games]


def main():
    for algorithm, adversary in CURVES:
        panel = PANELS[adversary]
        print(f"{algorithm} against {panel.title}: {panel.measure} at k = {panel.values}")
        for options in "", ",f=0", ",t=1":
            samples = [point(algorithm, options, panel, k) for k in panel.values]
            means = " ".join(f"{np.divide(*np.sum(pairs, axis=0)):7.2f}" for pairs in samples)
            scatter = judge(panel.values, samples, "logarithmic", "like").errors["logarithmic"]
            print(f"  {options[1:] or 'derived':8}{means}   scatter {scatter:.1%}", flush=True)


if __name__ == "__main__":
    main()
