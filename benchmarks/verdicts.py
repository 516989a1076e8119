"""How often the growth rule gives each verdict on synthetic curves whose law is known.

The same curves are taken to be over ℓ, over k and over 1/ε, with laws written as a user would.
Those in k are a pure logarithm and a pure line. The others only tend to these.
"""

from collections import Counter

import numpy as np

from partlab.experiments.claims.growth import judge
from partlab.experiments.claims.ranges import panel_of
from partlab.experiments.measure.formulas import Formula

# For each variable: its panel, and a law that is logarithmic and one that is linear in it.
VARIABLES = {
    "ℓ": (panel_of("", "4..128", 64, "1/8"), "H(l)*log(k)", "(l - 1)*log(k)/epsilon"),
    "k": (panel_of("", 4, "4..128", "1/8"), "l*log(k)/epsilon", "l*k"),
    "1/ε": (panel_of("", 4, 512, "1/4..1/128"), "l*log(1 + 1/epsilon)", "l*k/(slack + 1)"),
}
CURVES = 100
MANY_SEEDS, FEWER_CURVES = 200, 25  # a verdict on so many seeds takes ten times as long


def count(panel, logarithmic, linear, seeds, noise, rng):
    x = np.array(panel.values, dtype=float)
    truths = {"flat": 5 + 0 * x, "log": 1 + np.log(x), "root": 1 + np.sqrt(x), "linear": 2 + x}
    claims = [
        ("at most", "1", {"flat"}),
        ("at least", logarithmic, {"log", "root", "linear"}),
        ("at most", logarithmic, {"flat", "log"}),
        ("at least", linear, {"linear"}),
    ]
    seen = Counter()
    for truth, y in truths.items():
        for relation, law, true_of in claims:
            values = [float(Formula(law, "the law").at(panel.rules(v))) for v in panel.values]
            for index in range(CURVES):
                costs = y[:, None] * rng.lognormal(0, noise, (len(x), seeds))
                if seeds >= MANY_SEEDS and index >= FEWER_CURVES:
                    continue
                samples = [[(cost, 1) for cost in point] for point in costs]
                verdict = judge(x, samples, values, relation, index).verdict
                right = (verdict == "holds") == (truth in true_of)
                seen[verdict if verdict == "inconclusive" else "right" if right else "wrong"] += 1
    return seen


def main():
    for name, variable in VARIABLES.items():
        rng = np.random.default_rng(0)  # the same curves, so that only the laws differ
        for seeds, noise in (200, 0.3), (10, 0.3), (3, 0.3), (1, 0.3), (1, 0.03):
            seen = count(*variable, seeds, noise, rng)
            shares = ", ".join(f"{seen[key]} {key}" for key in ("right", "inconclusive", "wrong"))
            print(f"{name}, {seeds:>3} seeds a point, noise {noise:.0%}: {shares}", flush=True)


if __name__ == "__main__":
    main()
