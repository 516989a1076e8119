"""Ratios, and how to write them so that rounding never overstates a bound."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from ..game.trace import Opt

Ratio = Fraction | float
"""An exact fraction, or `math.inf`."""

RatioKind = Literal["exact", "at least", "estimate", "unknown"]


def ratio_of(cost: int, opt: int) -> Ratio:
    if opt:
        return Fraction(cost, opt)
    return math.inf if cost else Fraction(1)


def ratio_text(ratio: Ratio, down: bool = False, up: bool = False) -> str:
    """Two decimals. Pass `down` for a lower bound, and `up` for an upper one."""
    if ratio == math.inf:
        return "inf"
    hundredths = Fraction(ratio) * 100
    rounded = math.floor(hundredths) if down else math.ceil(hundredths) if up else round(hundredths)
    return f"{rounded / 100:.2f}"


def json_ratio(ratio: Ratio | None) -> float | str | None:
    if ratio is None:
        return None
    return "inf" if ratio == math.inf else float(ratio)


@dataclass(frozen=True)
class Measured:
    """A ratio with its kind. It is None if no packing was found.

    It is a `bound` from below where OPT is not exact, and an `estimate` if it is a mean over
    seeds, which may have a 99% `interval`.
    """

    ratio: Ratio | None
    bound: bool = False
    estimate: bool = False
    interval: tuple[float, float] | None = None

    @staticmethod
    def of_game(cost: int, lower: int | None, upper: int | None) -> "Measured":
        """From the bounds on OPT."""
        return Measured(None if upper is None else ratio_of(cost, upper), lower != upper)

    @property
    def kind(self) -> RatioKind:
        if self.ratio is None:
            return "unknown"
        return "estimate" if self.estimate else "at least" if self.bound else "exact"

    def __str__(self) -> str:
        """For a sentence."""
        return self._text({"estimate": "about ", "at least": "at least "}.get(self.kind, ""))

    def marked(self) -> str:
        """For a table, whose legend explains the marks."""
        return self._text("≥ " if self.bound else "≈ " if self.estimate else "")

    def _text(self, prefix: str) -> str:
        if self.ratio is None:
            return "unknown"
        low, high = self.interval or (0, 0)
        spread = f" [{low:.2f}, {high:.2f}]" if low < high else ""
        return prefix + ratio_text(self.ratio, down=self.bound) + spread


def opt_text(opt: Opt, advice: bool = True) -> str:
    if opt.upper is None:
        figure = f"at least {opt.lower:,}"
        remark = "; undecided whether the pieces pack (try a longer --time-limit)"
    elif opt.exact:
        figure, remark = f"{opt.upper:,}", " (exact)"
    else:
        figure = f"between {opt.lower:,} and {opt.upper:,}"
        remark = " (a longer --time-limit may close the gap)"
        if hasattr(opt, "schedule"):  # in the general model, a gap is the rule
            remark = " (both ends are proven)"
    return figure + remark if advice else figure


def game_ratio_text(cost: int, opt: Opt) -> str:
    measured = Measured.of_game(cost, opt.lower, opt.upper)
    return f"{measured} (exact: {cost}/{opt.upper})" if opt.exact else str(measured)
