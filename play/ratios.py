"""Ratios, and how to write them so that rounding never overstates a bound."""

import math
from fractions import Fraction

from ..game.trace import Opt

Ratio = Fraction | float
"""An exact fraction, or `math.inf`."""


def ratio_of(cost: int, opt: int) -> Ratio:
    if opt:
        return Fraction(cost, opt)
    return math.inf if cost else Fraction(1)


def ratio_text(ratio: Ratio, down: bool = False) -> str:
    """Two decimals. Pass `down` for a lower bound."""
    if ratio == math.inf:
        return "inf"
    hundredths = Fraction(ratio) * 100
    return f"{(math.floor(hundredths) if down else round(hundredths)) / 100:.2f}"


def opt_text(opt: Opt) -> str:
    if opt.upper is None:
        return (
            f"at least {opt.lower:,}; undecided whether the pieces pack (try a longer --time-limit)"
        )
    if opt.exact:
        return f"{opt.upper:,} (exact)"
    return f"between {opt.lower:,} and {opt.upper:,} (a longer --time-limit may close the gap)"


def result_ratio_text(cost: int, opt: Opt) -> str:
    if opt.upper is None:
        return "unknown"
    ratio = ratio_of(cost, opt.upper)
    if opt.exact:
        return f"{ratio_text(ratio)} (exact: {cost}/{opt.upper})"
    return f"at least {ratio_text(ratio, down=True)}"
