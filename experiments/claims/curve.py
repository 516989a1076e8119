"""A measured curve, and what the rule made of it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from math import inf
from typing import Any, Literal

from ...play.plugins.names import short_name
from ...play.ratios import ratio_text
from ..measure.estimates import Estimate
from ..sweeps.jobs import SCORE
from .model import VARIABLES, Panel, Test, Verdict, read_test

LEAST_RISE = 0.1
TOLERANCE = 0.25  # halfway from a logarithm, or a line, to a square root

Kind = Literal["exact", "all seeds agree", "estimate", "one seed", "not repeatable", "at least"]
_ADVICE = {
    "seeds": "more seeds would help most: try --seeds {}",
    "range": "a wider range would help most: let the last size be 32 times the first, or more",
    "points": "more points would help most, since they scatter: add sizes between and beyond these",
}
_HOLDS_ON = {
    "at least": "the lower bounds",
    "at most": "both the upper and the lower bounds",
    "like": "the lower bounds for at least, and on both bounds for at most",
}
_SHAPES = {0: "logarithmic", 0.5: "like a square root", 1: "linear", 2: "quadratic", 3: "cubic"}


@dataclass(frozen=True)
class Growth:
    """A curve's fit, intercept + slope·basis. `constant` is its last point over the law there."""

    verdict: Verdict | None
    reason: str
    rise: Estimate
    exponent: Estimate
    rise_over_law: Estimate
    slope: Estimate
    intercept: float
    constant: float
    errors: Mapping[str, float]
    law_exponent: float | None
    weakest: Literal["seeds", "range", "points"]
    """What limits the fit most."""


@dataclass(frozen=True)
class Point:
    """One size on a curve. The floors are proven, and `saw_coins` is as in a game's result."""

    x: float
    games: int
    measured: Estimate
    ratio: Estimate
    floor: float | None
    ratio_floor: float | None
    kind: Kind
    saw_coins: bool
    ceiling: float | None
    adversary: str
    command: str
    upper: Estimate | None = None
    """In the general model, the cost over OPT's lower end. `ratio` is that over its upper end."""
    requests: int | None = None
    """The length of its longest game."""
    cut_off: bool = False
    """It was stopped before OPT had paid more than its first moves, so longer games may give any
    higher ratio."""


@dataclass(frozen=True)
class Curve:
    """One algorithm's points, and the verdict on them. `missing` points cannot be judged.

    `below_floor` and `above_ceiling` hold the commands of games that contradict a proof.
    """

    test: Test
    points: tuple[Point, ...]
    growth: Growth | None
    missing: int
    below_floor: tuple[str, ...]
    above_ceiling: tuple[str, ...] = ()
    unbounded: tuple[str, ...] = ()
    """The commands of games that cost something although OPT is 0."""
    lawless: Growth | None = None
    """The fit without the law. `growth` is on a scale that straightens the law, if it is bent."""
    upper: Growth | None = None
    """The fit to the points' upper bounds, if they have some. `growth` has the verdict on both."""

    @property
    def fit(self) -> Growth | None:
        """The one that gives its shape."""
        return self.lawless or self.growth

    @property
    def judged(self) -> list[Point]:
        return [point for point in self.points if point.x >= self.test.judged_from]

    @property
    def has_bounds(self) -> bool:
        """Whether it is judged on points that are only lower bounds."""
        general = self.test.panel.alpha is not None
        return general and any(p.kind == "at least" or p.cut_off for p in self.judged)

    @property
    def basis(self) -> str:
        """Which figures were judged. Empty unless some are bounds."""
        if not self.has_bounds:
            return ""
        points, said = self.judged, []
        if loose := [p for p in points if p.kind == "at least"]:
            gap = max(p.upper.value / p.ratio.value if p.upper else inf for p in loose)
            said.append(
                f"OPT is an interval at {len(loose)} of {len(points)} points, so the ratio lies "
                f"between two bounds, which differ by a factor of up to {ratio_text(gap, up=True)}."
            )
        if cut := sum(p.cut_off for p in points):
            said.append(
                f"At {cut} of {len(points)} points the game was stopped while OPT had paid no more "
                "than to move each vertex once. There the ratio may grow with --requests without "
                "limit, so it counts only as a lower bound."
            )
        if self.verdict == "holds":  # any other verdict names its bounds in its reason
            said.append(f"The verdict rests on {_HOLDS_ON[str(self.test.relation)]}.")
        if self.test.panel.adversary == SCORE:
            said.append("The search chose each game by its lower bound, and others may be worse.")
        return " ".join(said)

    @property
    def algorithm(self) -> str:
        return short_name(self.test.algorithm)

    @property
    def contradicts_proof(self) -> bool:
        return bool(self.below_floor or self.above_ceiling)

    @property
    def verdict(self) -> Verdict | None:
        if self.contradicts_proof or (self.unbounded and self.test.relation in ("at most", "like")):
            return "fails"
        if self.test.relation == "between":
            return "inconclusive" if self.missing or not self.points else "holds"
        if self.test.law is None:
            return None
        return self.growth.verdict if self.growth and not self.missing else "inconclusive"

    @property
    def reason(self) -> str:
        """Why the curve does not hold. Empty if it does."""
        if self.above_ceiling:
            return "it rises above the proven ceiling"
        if self.below_floor and not (self.growth and self.growth.verdict == "fails"):
            return "it falls below the proven floor"
        if self.unbounded:
            return f"its ratio is infinite, since it pays where OPT is 0: {self.unbounded[0]}"
        if self.missing and not self.below_floor:
            total = sum(map(bool, self.test.seeds))
            exact = " with an exact OPT" if self.test.panel.alpha is None else ""
            return f"{self.missing} of its {total} points lack a finished game{exact}"
        if not self.growth:
            return "it has fewer than four points to judge"
        if self.lawless and self.lawless.exponent != self.growth.exponent:
            return self.growth.reason.replace("its exponent", "its exponent on the law's scale")
        return self.growth.reason

    @property
    def advice(self) -> str:
        """What would decide a curve that is inconclusive, or whose shape is unclear."""
        if self.verdict in ("holds", "fails") or (self.verdict is None and self._shape_name()):
            return ""
        if self.missing:
            return "leave out those sizes, or mend the games that did not finish"
        if not self.growth:
            return "more points are needed: give four sizes at least, and better six"
        if self.test.law and any(point.cut_off for point in self.judged):
            return "try more --requests; if the ratio grows with them, it has no bound at all"
        if self.upper and self.upper.verdict != "inconclusive" and self.test.law:
            return "OPT must be known better: try smaller sizes, where it can be exact"
        return _ADVICE[self.growth.weakest].format(4 * max(self.test.seeds))

    @property
    def shape(self) -> str:
        """The fitted shape, in words and with its 99% interval."""
        if not (growth := self.fit):
            return "unknown"
        if growth.rise.high < LEAST_RISE:
            falls = growth.rise.high < -LEAST_RISE
            return f"{'falling' if falls else 'flat'}: its rise is {growth.rise:z.0%}"
        if growth.rise.low <= LEAST_RISE:
            return f"unclear, and it may be flat: its rise is {growth.rise:z.0%}"
        variable, exponent = VARIABLES[self.test.panel.axis], f"{growth.exponent:z.2f}"
        name = self._shape_name() or "growing"
        return (
            f"{name} in {variable}: its exponent is {exponent}, where 0 is logarithmic and 1 linear"
        )

    def _shape_name(self) -> str:
        if not self.fit or self.fit.rise.low <= LEAST_RISE:
            return "flat" if self.fit and self.fit.rise.high < LEAST_RISE else ""
        found = self.fit.exponent
        for exponent, name in _SHAPES.items():
            if exponent - TOLERANCE <= found.low and found.high <= exponent + TOLERANCE:
                return f"about {name}"
        if found.high < 0:
            return "slower than logarithmic"
        return "like a power" if found.high - found.low <= 2 * TOLERANCE else ""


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
    growth, lawless, upper = (
        data[key] and Growth(**revived(data[key])) for key in ("growth", "lawless", "upper")
    )
    below, above, free = (tuple(data[key]) for key in ("below_floor", "above_ceiling", "unbounded"))
    return Curve(
        read_test(data["test"]), points, growth, data["missing"], below, above, free, lawless, upper
    )
