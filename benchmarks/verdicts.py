"""How often the growth rule gives each verdict on synthetic curves whose law is known."""

from collections import Counter

import numpy as np

from partlab.experiments.claims.growth import judge

X = 2.0 ** np.arange(2, 8)
TRUTHS = {
    "constant": 5 + 0 * X,
    "logarithmic": 1 + np.log(X),
    "square root": 1 + np.sqrt(X),
    "linear": 2 + X,
}
CLAIMS = [
    ("at most", "constant", {"constant"}),
    ("at least", "logarithmic", {"logarithmic", "square root", "linear"}),
    ("at most", "logarithmic", {"constant", "logarithmic"}),
    ("at least", "linear", {"linear"}),
]
CURVES = 100


def main():
    rng = np.random.default_rng(0)
    for seeds, noise in (200, 0.3), (10, 0.3), (3, 0.3), (1, 0.3), (1, 0.03):
        seen = Counter()
        for truth, y in TRUTHS.items():
            for relation, law, true_of in CLAIMS:
                for index in range(CURVES):
                    costs = y[:, None] * rng.lognormal(0, noise, (len(X), seeds))
                    samples = [[(cost, 1) for cost in point] for point in costs]
                    verdict = judge(X, samples, law, relation, index).verdict
                    right = (verdict == "holds") == (truth in true_of)
                    seen[
                        verdict if verdict == "inconclusive" else "right" if right else "false"
                    ] += 1
        shares = ", ".join(f"{seen[key]} {key}" for key in ("right", "inconclusive", "false"))
        print(f"{seeds:>3} seeds a point, noise {noise:.0%}: {shares}", flush=True)


if __name__ == "__main__":
    main()
