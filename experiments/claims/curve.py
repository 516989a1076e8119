"""A measured curve, and what the rule made of it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from ..measure.estimates import Estimate
from .model import Panel, Test, Verdict, read_test

Kind = Literal["exact", "all seeds agree", "estimate", "one seed", "not repeatable"]


@dataclass(frozen=True)
class Growth:
    """A curve's fit, intercept + slope·basis. `constant` is its last point over the law there."""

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
    """One size on a curve. The floors are proven, and `saw_coins` is as in a game's result."""

    x: int
    games: int
    measured: Estimate
    ratio: Estimate
    floor: float | None
    ratio_floor: float | None
    kind: Kind
    saw_coins: bool


@dataclass(frozen=True)
class Curve:
    test: Test
    points: tuple[Point, ...]
    growth: Growth | None
    missing: int
    below_floor: tuple[str, ...]

    @property
    def judged(self) -> list[Point]:
        return [point for point in self.points if point.x >= self.test.judged_from]

    @property
    def verdict(self) -> Verdict:
        if self.below_floor:
            return "fails"
        return self.growth.verdict if self.growth and not self.missing else "inconclusive"

    @property
    def reason(self) -> str:
        """Why the curve does not hold. Empty if it does."""
        if self.below_floor and not (self.growth and self.growth.verdict == "fails"):
            return "it falls below the proven floor"
        if self.missing and not self.below_floor:
            total = len(self.test.seeds)
            return f"{self.missing} of its {total} points lack a finished game with an exact OPT"
        return self.growth.reason if self.growth else "it has fewer than four points to judge"


def by_panel(curves: Iterable[Curve]) -> dict[Panel, list[Curve]]:
    panels: dict[Panel, list[Curve]] = {}
    for curve in curves:
        panels.setdefault(curve.test.panel, []).append(curve)
    return panels


def read_curve(data: Mapping[str, Any]) -> Curve:
    """From its entry in claims.json."""

    def revived(fields: Mapping[str, Any]) -> dict[str, Any]:
        return {
            key: Estimate(**value) if isinstance(value, dict) and "low" in value else value
            for key, value in fields.items()
        }

    points = tuple(Point(**revived(point)) for point in data["points"])
    growth = Growth(**revived(data["growth"])) if data["growth"] else None
    below = tuple(data["below_floor"])
    return Curve(read_test(data["test"]), points, growth, data["missing"], below)
