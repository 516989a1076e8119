"""Write a number so that rounding never overstates a bound."""

from __future__ import annotations

import math
from fractions import Fraction

from partlab.experiments.results import Ratio


def ratio_text(ratio: Ratio, down: bool = False) -> str:
    """Two decimals. Pass `down` for a lower bound."""
    if ratio == math.inf:
        return "inf"
    hundredths = Fraction(ratio) * 100
    return f"{(math.floor(hundredths) if down else round(hundredths)) / 100:.2f}"
