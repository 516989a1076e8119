"""The numbers in a program, in terms of k and the slack so that it runs at any size."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import floor
from random import Random
from typing import Literal

from ...game.rules import Rules

_DENOMINATORS = (1, 2, 3, 4, 8, 16, 32, 64)


@dataclass(frozen=True)
class Amount:
    """⌊share · unit⌋ + plus."""

    plus: int
    share: Fraction = Fraction(0)
    unit: Literal["k", "slack"] = "k"

    def at(self, rules: Rules) -> int:
        return floor(self.share * int(getattr(rules, self.unit))) + self.plus

    def __str__(self) -> str:
        top, bottom = self.share.as_integer_ratio()
        if not top:
            return str(self.plus)
        text = self.unit if top == 1 else f"{top} * {self.unit}"
        text = text if bottom == 1 else f"{text} // {bottom}"
        return text + (f" {'+' if self.plus > 0 else '-'} {abs(self.plus)}" if self.plus else "")

    @property
    def complexity(self) -> int:
        return len(str(self)) + abs(self.plus) if self.share else 0


def forms(value: int, rules: Rules) -> list[Amount]:
    """Ways to write a number that grow with k, the simplest first."""
    found = []
    for amount in Amount(0, Fraction(1), "slack"), Amount(0, Fraction(1), "k"):
        whole = amount.at(rules)
        for bottom in _DENOMINATORS if whole else ():
            if share := Fraction(round(value * bottom / whole), bottom):
                found.append(Amount(value - floor(share * whole), share, amount.unit))
    return sorted(dict.fromkeys(found), key=lambda amount: amount.complexity)


def near(value: int, rules: Rules) -> Amount:
    """The likeliest meaning of a number: a small one is a constant, and a larger one grows."""
    return Amount(value) if value <= 3 else next(iter(forms(value, rules)), Amount(value))


def through(value: int, rules: Rules, other_value: int, other: Rules) -> Amount:
    """An amount that is exactly `value` under `rules`, and about `other_value` under `other`."""
    by_slack = rules.slack != other.slack and value <= 3 * rules.slack
    unit = Amount(0, Fraction(1), "slack" if by_slack else "k")
    share = max(Fraction(0), Fraction(other_value - value, unit.at(other) - unit.at(rules)))
    return Amount(value - floor(share * unit.at(rules)), share, unit.unit)


def random_amount(rules: Rules, rng: Random) -> Amount:
    kind = rng.random()
    if kind < 0.3:
        return Amount(rng.choice((1, 1, 2, 2, 3, 4)))
    if kind < 0.6 and rules.slack:
        share = Fraction(rng.choice((1, 2, 2, 3, 4, 4, 6)), 2)
        return Amount(rng.choice((-1, 0, 0, 1, 1)), share, "slack")
    if kind < 0.75:
        return Amount(0, Fraction(1, rng.choice((1, 1, 2, 2, 4))))
    return near(round(rules.k ** rng.random()), rules)
