import re
from itertools import product

import numpy as np
import pytest
from scipy.optimize import curve_fit

from partlab.experiments.claims import growth

X = 2.0 ** np.arange(2, 8)
FLAT, LOG, ROOT, LINEAR = 5 + 0 * X, 1 + np.log(X), 1 + np.sqrt(X), 2 + X


def judge(x, samples, law, relation, seed=0):
    values = {"constant": x * 0 + 1, "logarithmic": np.log(x), "linear": x}[law]
    return growth.judge(x, samples, list(values), relation, seed)


def curve(y, seeds, noise, seed=0):
    costs = y[:, None] * np.random.default_rng(seed).lognormal(0, noise, (len(y), seeds))
    return [[(cost, 1) for cost in point] for point in costs]


@pytest.mark.parametrize(("seeds", "noise"), [(1, 0), (400, 0.25)])
@pytest.mark.parametrize(
    ("y", "relation", "law", "verdict"),
    [
        (FLAT, "at least", "logarithmic", "fails"),
        (FLAT, "like", "linear", "fails"),
        (FLAT, "at most", "constant", "holds"),
        (FLAT, "at most", "logarithmic", "holds"),
        (LOG[::-1], "at least", "logarithmic", "fails"),
        (LOG, "at least", "linear", "fails"),
        (LOG, "like", "logarithmic", "holds"),
        (LOG, "at most", "constant", "fails"),
        (LOG, "at most", "linear", "holds"),
        (ROOT, "at most", "logarithmic", "fails"),
        (ROOT, "at least", "linear", "fails"),
        (LINEAR, "like", "linear", "holds"),
        (LINEAR, "like", "logarithmic", "fails"),
        (LINEAR, "at least", "logarithmic", "holds"),
        (X**2, "at most", "linear", "fails"),
    ],
)
def test_known_laws(y, relation, law, verdict, seeds, noise):
    assert judge(X, curve(y, seeds, noise), law, relation).verdict == verdict


@pytest.mark.parametrize("seeds", [1, 2])
def test_thin_noisy_data_is_inconclusive(seeds):
    verdicts = [
        judge(X[:4], curve(LOG[:4], seeds, 0.4, seed), "logarithmic", "like").verdict
        for seed in range(20)
    ]
    assert set(verdicts) == {"inconclusive"}


def test_three_points_decide_nothing():
    assert judge(X[:3], curve(LINEAR[:3], 1, 0), "linear", "like") is None


def test_slopes_are_recovered_with_seeded_intervals():
    growths = [judge(X, curve(LOG, 30, 0.3, seed), "logarithmic", "like") for seed in range(20)]
    assert sum(g.slope.low < 1 < g.slope.high for g in growths) >= 19
    assert all(g.slope.low > 0 for g in growths)
    assert growths[0] == judge(X, curve(LOG, 30, 0.3), "logarithmic", "like")
    exact = judge(X, curve(LINEAR, 1, 0), "linear", "like")
    assert (exact.slope.value, exact.intercept, exact.exponent.value) == pytest.approx((1, 2, 1))


def test_the_exponent_is_that_of_a_general_least_squares_fit():
    def law(x, a, b, p):
        return a + b * (x**p - 1) / p

    for seed, y in enumerate([ROOT, LINEAR, 9 - 8 / X, 3 + X**1.7, 20 - np.sqrt(X)]):
        samples = curve(y, 1, 0.02, seed)
        measured = np.array(samples)[:, 0, 0]
        sigma = np.maximum(measured, measured.max() / 100)
        (_, _, p), _ = curve_fit(law, X, measured, (1, 1, 0.7), sigma, maxfev=10_000)
        assert judge(X, samples, "linear", "like").exponent.value == pytest.approx(p, abs=0.02)


@pytest.mark.parametrize(
    ("y", "noise", "relation", "law", "reason"),
    [
        (FLAT, 0, "at least", "logarithmic", r"its rise, .*, is below 10%"),
        (LOG, 0, "at most", "constant", r"its rise, .*, is above 10%"),
        (LOG, 0, "like", "linear", r"its exponent, 0\.00 .*, is below 0\.75"),
        (ROOT, 0, "like", "logarithmic", r"its exponent, 0\.50 .*, is above 0\.25"),
        (FLAT, 0.3, "at most", "constant", r"its rise, .*, may be on either side of 10%"),
        (LOG, 0.1, "like", "logarithmic", r"its exponent, .* either side of -0\.25 and of 0\.25"),
    ],
)
def test_the_reason_names_the_figure_and_its_limit(y, noise, relation, law, reason):
    assert re.fullmatch(reason, judge(X, curve(y, 1, noise), law, relation).reason)


@pytest.mark.parametrize("relation", ["at least", "at most", "like"])
@pytest.mark.parametrize("law", ["constant", "logarithmic", "linear"])
def test_there_is_a_reason_unless_the_curve_holds(relation, law):
    for seed, (y, noise) in enumerate(product([FLAT, LOG, ROOT, LINEAR], [0.01, 0.05, 0.4])):
        growth = judge(X, curve(y, 2, noise, seed), law, relation)
        assert bool(growth.reason) == (growth.verdict != "holds")
