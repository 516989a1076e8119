"""Ratios of means, with intervals from a seeded bootstrap."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Array = NDArray[np.float64]

Samples = Sequence[Sequence[tuple[float, float]]]
"""For each point, a (numerator, denominator) for each seed."""

LEVEL = 0.99
_MOST_COUNTS = 2**22  # held at once; 100,000 seeds would otherwise take gigabytes


@dataclass(frozen=True)
class Estimate:
    """A value with its 99% bootstrap interval."""

    value: float
    low: float
    high: float

    def __format__(self, spec: str) -> str:
        return f"{self.value:{spec}} [{self.low:{spec}}, {self.high:{spec}}]"


def replicate(samples: Samples, rng: np.random.Generator, times: int = 2000) -> tuple[Array, Array]:
    """The estimates, and a row of them for each replicate.

    Points with equally many samples share their seeds, and so are resampled together.
    """
    import numpy as np

    estimates, replicates = np.empty(len(samples)), np.empty((times, len(samples)))
    for n in dict.fromkeys(map(len, samples)):
        points = [i for i, point in enumerate(samples) if len(point) == n]
        top, bottom = np.array([samples[i] for i in points], dtype=float).T
        blocks, rows = [], max(1, _MOST_COUNTS // n)
        for done in range(0, times, rows):
            counts = rng.multinomial(n, np.full(n, 1 / n), min(rows, times - done)).astype(float)
            blocks.append((counts @ top) / np.maximum(counts @ bottom, 1e-9))
        # Resampling understates the spread of few samples. This widens it to Student's t.
        widen = np.sqrt(n / rng.chisquare(n - 1, times)) if n > 1 else np.zeros(times)
        estimates[points] = found = top.sum(axis=0) / bottom.sum(axis=0)
        replicates[:, points] = found + (np.vstack(blocks) - found) * widen[:, None]
    return estimates, replicates


def interval(values: Array) -> tuple[float, float]:
    import numpy as np

    low, high = np.quantile(values, [(1 - LEVEL) / 2, (1 + LEVEL) / 2])
    return float(low), float(high)


def estimate(pairs: Sequence[tuple[float, float]], seed: int = 0) -> Estimate:
    """A ratio of means with its interval. The denominators must not all be 0."""
    import numpy as np

    (value,), replicates = replicate([pairs], np.random.default_rng(abs(seed)))
    low, high = interval(replicates[:, 0])
    return Estimate(float(value), max(0.0, low), high)  # widening can take it below 0
