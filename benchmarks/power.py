"""How often a true law holds on each grid of `partlab reproduce`. No game is played.

Every counted curve is replaced by synthetic ones that follow its law, with the noise of pilot
games. Those were played on seeds and, where the input allows, on sizes that no claim uses.
"""

import sys
from typing import NamedTuple

import numpy as np

from partlab.experiments.claims import growth
from partlab.experiments.claims.catalog import statements
from partlab.experiments.claims.model import CONSTANT


class Truth(NamedTuple):
    """A game gives (a + b·basis)(1 + scatter)(1 + common + own), each noise being normal."""

    a: float
    b: float
    scatter: float  # one draw for each point: rounding, which no number of seeds removes
    own: float = 0  # one for each game
    common: float = 0  # one for each seed, shared by all points
    exponent: float = 1  # of the basis, where the pilot games bent below their law


FLAT = Truth(1, 0, 0)
# By adversary, axis and law, and then by algorithm where they differ.
TRUTHS = {
    "doubling servers linear": Truth(-25, 30, 0.005),
    "doubling servers linear greedy": Truth(-42, 34, 0.035),
    "doubling k logarithmic": Truth(31, 13, 0.001),
    "doubling k logarithmic ilp-deterministic": Truth(25, 16, 0.029),
    "doubling k logarithmic ilp-deterministic rounded": Truth(17, 11, 0.004),
    "yao-servers servers logarithmic": Truth(-8, 16, 0.005, 0.43, 0.15),
    "yao-servers servers logarithmic ilp-deterministic": Truth(-10, 20.5, 0.005, 0.37, 0.18),
    "yao-servers servers logarithmic ilp-randomized": Truth(4.7, 18.4, 0.005, 0.32, 0.1),
    "yao-matching k logarithmic": Truth(1.25, 0.65, 0.01, 0.09, 0.02),
    "yao-matching k logarithmic ilp-deterministic": Truth(0.9, 0.8, 0.025, 0.08, 0.02),
    "yao-matching k logarithmic ilp-randomized": Truth(0.9, 0.8, 0.025, 0.08, 0.02),
    "frozen-doubling servers linear": Truth(-25, 30, 0.005),
    "frozen-doubling servers logarithmic": Truth(34, 14.6, 0.003, 0.24, 0.08),
    "frozen-doubling servers logarithmic homing-randomized": Truth(-28, 42, 0.025, 0.43, 0.1),
    "staircase servers logarithmic": FLAT,
    "frozen-doubling k logarithmic": Truth(32, 9, 0.02, 0.017, 0.07),
    "frozen-doubling servers constant": FLAT,
    "crowd servers linear": Truth(-4, 1.3, 0.015, 0.04, 0.03),
    "crowd servers logarithmic": Truth(1.2, 1.7, 0.01, 0.19, 0.05),
    "crowd servers constant": FLAT,
    "pivot servers linear": Truth(-22, 15, 0),
    "pivot k linear": Truth(-10, 6, 0),
    "seed-swap k linear": Truth(-1, 0.5, 0),
    "seed-swap k logarithmic": FLAT,
    "seed-swap k constant": FLAT,
    "tug k linear": Truth(-1, 0.9, 0),
    "tug k constant": FLAT,
    "ping-pong k constant": Truth(0.6, 0.035, 0.008),  # it still creeps up, like f/(f + 1)
    "ping-pong epsilon linear": Truth(0, 1, 0.02),
    "staircase servers linear": Truth(-5.4, 2, 0.01),
    "block-pivot epsilon linear": Truth(-2, 1.45, 0.005),
    "chase servers linear": Truth(-3, 1, 0.1),
    "chase k logarithmic": Truth(23, 0.15, 0.1),
    "chase epsilon linear": Truth(-10, 1.2, 0.155, exponent=0.7),
    "ring k linear": Truth(-0.4, 1.65, 0.005),
    "ring k logarithmic": Truth(-5, 4.1, 0.005, exponent=0.72),  # the basis is k log k
    "drift k logarithmic": Truth(-0.8, 0.78, 0.05, 0.06, exponent=0.72),
}


def shape_of(test):
    if test.law == CONSTANT:
        return "constant"
    logarithmic = test.law.startswith(("ln", "H")) or (test.panel.axis == "k" and "log" in test.law)
    return "logarithmic" if logarithmic else "linear"


def truth_of(test):
    words = [test.panel.adversary, test.panel.axis, shape_of(test), test.algorithm]
    words += ["rounded"] if test.judged_from else []
    return next(TRUTHS[key] for n in (5, 4, 3) if (key := " ".join(words[:n])) in TRUTHS)


def power(test, curves):
    rng, truth = np.random.default_rng(0), truth_of(test)
    games = [(v, len(jobs)) for v, jobs in test.games() if v >= test.judged_from]
    x = [value for value, _ in games]
    law = [test.law_values[test.panel.values.index(value)] for value in x]
    basis = np.log(x) if test.law == CONSTANT else np.array(law)
    means = truth.a + truth.b * basis**truth.exponent
    held = 0
    for seed in range(curves):
        common, samples = rng.normal(1, truth.common, max(test.seeds)), []
        for mean, (_, n) in zip(means, games, strict=True):
            costs = mean * rng.normal(1, truth.scatter) * rng.normal(common[:n], truth.own)
            samples.append([(cost, 1) for cost in costs])
        held += growth.judge(x, samples, law, test.relation, seed).verdict == "holds"
    return held


def main(*wanted, curves=100):
    growth.REPLICATES = 2000  # the rule's own number takes ten times as long
    for statement in (s for s in statements("default") if s.id in (wanted or [s.id])):
        print(statement.id)
        for test in (test for test in statement.tests if test.counted and test.law):
            held = power(test, curves)
            print(f"  {held:>4} of {curves}  {test.algorithm}, {test.panel.title}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
