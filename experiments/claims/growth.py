"""Judge how a curve grows. The rule is stated in docs/curves.md, and is not to be tuned."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ..measure.estimates import Estimate, Samples, interval, replicate
from ..measure.sample import USEFUL_SEEDS
from .curve import LEAST_RISE, TOLERANCE, Growth
from .model import Relation, Verdict

Array = NDArray[np.float64]

LEAST_POINTS = 4
# A verdict hangs on a 0.5% tail, and an exact curve's should not hang on the seed that samples it.
REPLICATES = 20_000
_STEPS = 50  # exponents are tried in steps of its inverse
_LEAST_EXPONENT, _MOST_EXPONENT, _STEEPEST_LAW = -2, 3, 12
_BLOCK = 128  # curves whose projections fit in the processor's cache
_WIDE = 32  # a range that spans this factor tells a logarithm from a square root


@dataclass(frozen=True)
class _Fitter:
    """Least squares on relative errors, for many curves (rows of y) at once."""

    x: Array
    weights: Array
    most: float = _MOST_EXPONENT

    def line(self, basis: Array, y: Array) -> tuple[Array, Array, Array]:
        """Intercept, slope and mean squared relative error of y = a + b·basis."""
        share = self.weights / self.weights.sum()
        centred = basis - basis @ share
        slope = y @ (share * centred) / (centred**2 @ share)
        intercept = y @ share - slope * (basis @ share)
        residuals = y - intercept[:, None] - slope[:, None] * basis
        return intercept, slope, residuals**2 @ self.weights / len(basis)

    def error(self, basis: Array, y: Array) -> float:
        """The error of `line` for a single curve."""
        return float(self.line(basis, y[None])[2][0])

    def power(self, p: float) -> Array:
        """The basis (xᵖ − 1)/p, which is logarithmic at p = 0."""
        logs = np.log(self.x / self.x[0])
        basis: Array = logs if p == 0 else np.expm1(p * logs) / p
        return basis

    def exponent(self, y: Array) -> Array:
        """The p whose basis fits best, which is the one on which y has the longest projection."""
        share = self.weights / self.weights.sum()
        exponents = np.arange(_LEAST_EXPONENT * _STEPS, round(self.most * _STEPS) + 1) / _STEPS
        bases = np.array([self.power(p) for p in exponents])
        bases -= (bases @ share)[:, None]
        bases /= np.sqrt(bases**2 @ share)[:, None]
        centred, onto = y - (y @ share)[:, None], (share * bases).T
        blocks = (centred[row : row + _BLOCK] @ onto for row in range(0, len(y), _BLOCK))
        best: Array = exponents[np.concatenate([np.abs(b, out=b).argmax(axis=1) for b in blocks])]
        return best

    def rise(self, y: Array) -> Array:
        """The trend from the first point to the last, as a share of the mean."""
        logs = np.log(self.x)
        centred = logs - logs.mean()
        trend = y @ centred / (centred @ centred) * (logs[-1] - logs[0])
        rise: Array = trend / np.maximum(np.abs(y).mean(axis=1), 1e-12)
        return rise


def straightened(x: Array, law: Array) -> tuple[float, Array]:
    """The law's own exponent p, and sizes near x in which it is exactly a + b·size^p.

    For a pure power or logarithm they are x itself. Laws below a fourth root count as p = 0.
    """
    p = float(_Fitter(x, law**-2, _STEEPEST_LAW).exponent(law[None])[0])
    sizes: Array
    if p < TOLERANCE:
        before = int(np.flatnonzero(law < law[-1])[-1])
        slope = (law[-1] - law[before]) / np.log(x[-1] / x[before])
        return 0.0, x[-1] * np.exp(np.maximum((law - law[-1]) / slope, -_WIDE))
    share = (law - law[0]) / (law[-1] - law[0])
    sizes = x[0] * (1 + share * ((x[-1] / x[0]) ** p - 1)) ** (1 / p)
    return p, sizes


def judge(
    x: Sequence[float],
    samples: Samples,
    law: Sequence[float] | None,
    relation: Relation | None,
    seed: int = 0,
) -> Growth | None:
    """Compare a curve with a law, given by its values at x, which must not fall.

    With no law there is no verdict. Gives None if the points are too few to fit a free power.
    """
    if len(x) < LEAST_POINTS:
        return None
    xs, shape = np.array(x, dtype=float), np.array(law or [1] * len(x), dtype=float)
    wide, plain = xs[-1] >= _WIDE * xs[0], xs
    predicted = None  # the law's exponent, unless the law is constant
    if shape[-1] > shape[0]:
        predicted, xs = straightened(xs, shape)
    rng = np.random.default_rng(abs(seed))
    y, replicates = replicate(samples, rng, REPLICATES)
    scale = np.maximum(np.abs(y), 0.01 * np.abs(y).max() + 1e-12)
    fitter = _Fitter(xs, scale**-2, max(_MOST_EXPONENT, (predicted or 0) + 2))

    # Scatter about the best free power that the seeds do not explain counts as noise too. For a
    # deterministic curve it is the only noise.
    freedom = len(x) - 3
    power_error = fitter.error(fitter.power(fitter.exponent(y[None])[0]), y)
    spread = np.subtract(*np.quantile(replicates, [0.84, 0.16], axis=0)) / 2 / scale
    scatter = np.sqrt(max(0.0, power_error * len(x) / freedom - float(np.mean(spread**2))))
    widen = np.sqrt(freedom / rng.chisquare(freedom, (REPLICATES, 1)))
    curves = np.vstack(
        [y, replicates + scatter * scale * widen * rng.normal(size=replicates.shape)]
    )

    def estimate(values: Array) -> Estimate:
        return Estimate(float(values[0]), *interval(values[1:]))

    basis = np.log(xs) if predicted is None else shape
    intercepts, slopes, _ = fitter.line(basis, curves)
    rise, exponent = estimate(fitter.rise(curves)), estimate(fitter.exponent(curves))
    rise_over_law = estimate(fitter.rise(curves / shape))
    mean = np.average(y, weights=fitter.weights)
    errors = {
        "constant": float(np.mean((y - mean) ** 2 * fitter.weights)),
        "logarithmic": fitter.error(np.log(plain), y),
        "linear": fitter.error(plain, y),
        "free power": power_error,
    }
    verdicts = {
        side: _verdict(side, predicted, rise, exponent, rise_over_law)
        for side in ("at least", "at most")
        if relation in (side, "like")
    }
    verdict = combined(list(verdicts.values())) if relation else None
    deciding = [side for side in verdicts if verdicts[side] == verdict]
    few = any(1 < len(point) < USEFUL_SEEDS for point in samples)  # their spread may hide
    return Growth(
        verdict,
        _reason(verdict, deciding, predicted, rise, exponent) if verdict else "",
        rise,
        exponent,
        rise_over_law,
        estimate(slopes),
        float(intercepts[0]),
        float(y[-1] / shape[-1]),
        {name: float(np.sqrt(error)) for name, error in errors.items()},
        predicted,
        "seeds" if few or np.mean(spread**2) > scatter**2 else "points" if wide else "range",
    )


def judge_bounds(lower: Growth, upper: Growth | None, relation: Relation) -> Growth:
    """The fit to a ratio's lower bounds, with the verdict that its upper bounds allow.

    Lower bounds can show that it grows fast. That it grows slowly needs both kinds, since upper
    bounds that are far too high may be flat for that reason alone.
    """
    sides = [side for side in ("at least", "at most") if relation in (side, "like")]
    found = [_side_of_bounds(side, lower, upper) for side in sides]
    verdict = combined([one for one, _ in found])
    reasons = dict.fromkeys(reason for one, reason in found if one == verdict and reason)
    return replace(lower, verdict=verdict, reason="; ".join(reasons))


def _side_of_bounds(side: str, lower: Growth, upper: Growth | None) -> tuple[Verdict, str]:
    def on(name: str, fit: Growth | None) -> tuple[Verdict, str]:
        if fit is None:
            return "inconclusive", "at some points nothing bounds the ratio of longer games"
        figures = fit.law_exponent, fit.rise, fit.exponent
        verdict = _verdict(side, *figures, fit.rise_over_law)
        reason = _reason(verdict, [side], *figures)
        return verdict, reason and f"on the {name} bounds {reason}"

    low, high = on("lower", lower), on("upper", upper)
    if {low[0], high[0]} == {"holds", "fails"}:
        return "inconclusive", f"the lower and upper bounds disagree: {low[1] or high[1]}"
    grows_fast = low[0] == ("holds" if side == "at least" else "fails")
    return low if grows_fast or low[0] == "inconclusive" else high


def _limit(side: str, law: float | None) -> float:
    """The exponent furthest from the law's that this side allows."""
    return round((law or 0) + (TOLERANCE if side == "at most" else -TOLERANCE), 2)


def _verdict(
    side: str, law: float | None, rise: Estimate, exponent: Estimate, rise_over_law: Estimate
) -> Verdict:
    grows, flat = rise.low > LEAST_RISE, rise.high < LEAST_RISE
    limit = _limit(side, law)
    if law is None:
        fails, holds = side == "at most" and grows, side == "at least" or flat
    elif side == "at least":
        fails = flat or (grows and exponent.high < limit)
        holds = grows and exponent.low >= limit
    else:
        fails = grows and exponent.low > limit
        holds = flat or exponent.high <= limit or rise_over_law.high < 0
    return "fails" if fails else "holds" if holds else "inconclusive"


def _reason(
    verdict: Verdict, sides: Sequence[str], law: float | None, rise: Estimate, exponent: Estimate
) -> str:
    """Which interval, against which limit, keeps the curve from holding."""
    if verdict == "holds":
        return ""
    limits = [_limit(side, law) for side in sides]
    if verdict == "fails":
        if rise.high < LEAST_RISE:
            return f"its rise, {rise:z.0%}, is below {LEAST_RISE:.0%}"
        if law is None:
            return f"its rise, {rise:z.0%}, is above {LEAST_RISE:.0%}"
        beyond = "above" if sides[0] == "at most" else "below"
        return f"its exponent, {exponent:z.2f}, is {beyond} {limits[0]}"
    reasons = []
    if rise.low <= LEAST_RISE <= rise.high:
        reasons.append(f"its rise, {rise:z.0%}, may be on either side of {LEAST_RISE:.0%}")
    crossed = [str(limit) for limit in limits if exponent.low <= limit <= exponent.high]
    if crossed and law is not None:
        both = " and of ".join(crossed)
        reasons.append(f"its exponent, {exponent:z.2f}, may be on either side of {both}")
    return "; ".join(reasons)


def combined(verdicts: Sequence[Verdict | None]) -> Verdict:
    if "fails" in verdicts:
        return "fails"
    return "holds" if verdicts and "inconclusive" not in verdicts else "inconclusive"
