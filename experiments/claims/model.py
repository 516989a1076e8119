"""What a claim is made of, before and after it is measured."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from ...adversary.floors import harmonic
from ..estimates import Estimate

Verdict = Literal["holds", "fails", "inconclusive"]
Law = Literal["constant", "logarithmic", "linear"]
Relation = Literal["at least", "at most", "like"]


@dataclass(frozen=True)
class Panel:
    """One adversary over a range of ℓ or of k. Stores keep panels as JSON, so only add fields."""

    adversary: str
    axis: Literal["servers", "k"]
    values: tuple[int, ...]
    fixed: int
    seeds: int
    # In "cost/e", e is that of ε = 1/8. OPT is 8e or 12e, and that jump would bend the ratio.
    measure: Literal["cost/e", "cost", "ratio"]
    epsilon: str = "1/8"
    # If set, "logarithmic" means the harmonic number H(ℓ − this), which is what the input predicts.
    harmonic: int | None = None

    def sizes(self, value: int) -> tuple[int, int]:
        return (value, self.fixed) if self.axis == "servers" else (self.fixed, value)

    @property
    def title(self) -> str:
        fixed = f"{'k' if self.axis == 'servers' else 'ℓ'} = {self.fixed}"
        return f"{self.adversary}, {fixed}, ε = {self.epsilon}"


@dataclass(frozen=True)
class Test:
    """One curve, and the law it should follow. A user's algorithm is shown but not `counted`."""

    panel: Panel
    algorithm: str
    relation: Relation
    law: Law
    counted: bool = True

    @property
    def remark(self) -> str:
        """What follows this curve's verdict wherever it is printed."""
        return "" if self.counted else " (not counted)"

    @property
    def basis(self) -> str:
        variable = "ℓ" if self.panel.axis == "servers" else "k"
        if self.law == "linear":
            return variable
        if self.panel.harmonic is None:
            return f"ln {variable}"
        return f"H(ℓ − {self.panel.harmonic})" if self.panel.harmonic else "H(ℓ)"

    @property
    def prediction(self) -> str:
        if self.law == "constant":
            return "does not grow"
        return f"grows {'' if self.relation == 'like' else self.relation + ' '}like {self.basis}"


@dataclass(frozen=True)
class Statement:
    id: str
    source: str
    words: str
    tests: tuple[Test, ...]
    has_floor: bool = False

    @staticmethod
    def from_json(data: Mapping[str, Any]) -> Statement:
        def test(entry: Mapping[str, Any]) -> Test:
            panel = Panel(**{**entry["panel"], "values": tuple(entry["panel"]["values"])})
            return Test(**{**entry, "panel": panel})

        return Statement(**{**data, "tests": tuple(map(test, data["tests"]))})


@dataclass(frozen=True)
class Growth:
    """The fit is intercept + slope·basis. `constant` is the last point divided by the law there."""

    verdict: Verdict
    reason: str
    rise: Estimate
    exponent: Estimate
    rise_over_law: Estimate
    slope: Estimate
    intercept: float
    constant: float
    errors: Mapping[str, float]


@dataclass(frozen=True)
class Point:
    """Exact if `games` is 1, and otherwise an estimate. The floors are proven lower bounds."""

    x: int
    games: int
    measured: Estimate
    ratio: Estimate
    floor: float | None
    ratio_floor: float | None


@dataclass(frozen=True)
class Curve:
    test: Test
    points: tuple[Point, ...]
    growth: Growth | None
    missing: int
    below_floor: tuple[str, ...]

    @property
    def verdict(self) -> Verdict:
        if self.below_floor:
            return "fails"
        return self.growth.verdict if self.growth and not self.missing else "inconclusive"

    @property
    def reason(self) -> str:
        """Why the curve does not hold. Empty if it does."""
        if self.below_floor:
            return "it falls below the proven floor"
        if self.missing:
            total = len(self.test.panel.values)
            return f"{self.missing} of its {total} points lack a finished game with an exact OPT"
        return self.growth.reason if self.growth else "it has fewer than four points"


def abscissas(test: Test, points: Sequence[Point]) -> list[float]:
    """Where the law is a harmonic number H, the variable is exp H, whose logarithm that is."""
    shift = test.panel.harmonic
    if shift is None or test.law != "logarithmic":
        return [point.x for point in points]
    return [math.exp(harmonic(point.x - shift)) for point in points]
