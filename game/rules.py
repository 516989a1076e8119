"""The parameters of one game."""

from __future__ import annotations

import operator
import re
import reprlib
from dataclasses import dataclass
from fractions import Fraction
from math import floor
from typing import Any

from .errors import InputError
from .limits import MAX_VERTICES

DEFAULT_EPSILON = Fraction(1, 8)
Epsilon = Fraction | str | int | float

# The exponent is short because Fraction would expand 1e999999999 digit by digit.
_FRACTION = re.compile(r"[+-]?(\d{1,40}/\d{1,40}|(\d{1,40}\.?\d{0,40}|\.\d{1,40})(e[+-]?\d\d?)?)")


def shown(value: object) -> str:
    """A value for a message: short, even where Python refuses to print so large an integer."""
    try:
        return reprlib.repr(value)
    except ValueError:
        return "a huge number"


def exact_fraction(value: object, name: str) -> Fraction:
    """Read 1/8 or 0.125. A float counts as the simple fraction that gives it: 0.1, or 1 / 3."""
    if isinstance(value, float) and abs(value) < 1e15:
        simple = Fraction(value).limit_denominator(10**6)
        if float(simple) == value:
            return simple
    try:
        text = "/".join(part.strip() for part in str(value).lower().split("/"))
    except ValueError:  # too many digits to print
        text = ""
    if not _FRACTION.fullmatch(text) or re.search(r"/0+$", text):
        raise InputError(f"{name} must be a fraction such as 1/8 or 0.125; got {shown(value)}")
    return Fraction(text)


def as_int(value: Any) -> int | None:
    """The value as a plain int if it is an integer of any library, but not a bool or a float."""
    try:
        return None if isinstance(value, bool) else operator.index(value)
    except TypeError:
        return None


def whole(value: object, name: str, least: int) -> int:
    number = as_int(value)
    if number is None or number < least:
        raise InputError(f"{name} must be a whole number, at least {least}; got {shown(value)}")
    return number


@dataclass(frozen=True)
class Rules:
    """ℓ servers of k vertices each. The algorithm may load a server up to k + ⌊εk⌋."""

    servers: int
    k: int
    epsilon: Fraction

    @staticmethod
    def checked(servers: int, k: int, epsilon: Epsilon = DEFAULT_EPSILON) -> Rules:
        rules = Rules(
            whole(servers, "the number of servers (-l)", 1),
            whole(k, "k", 1),
            exact_fraction(epsilon, "epsilon"),
        )
        if rules.epsilon < 0:
            raise InputError(f"epsilon must be at least 0; got {epsilon}")
        if rules.vertices > MAX_VERTICES:
            size = f" = {rules.vertices:,}" if rules.vertices < 10**30 else ""
            raise InputError(
                f"ℓ·k{size} is past the limit of {MAX_VERTICES:,} vertices; lower -l or -k"
            )
        return rules

    @property
    def vertices(self) -> int:
        return self.servers * self.k

    @property
    def slack(self) -> int:
        return floor(self.epsilon * self.k)

    @property
    def capacity(self) -> int:
        return self.k + self.slack
