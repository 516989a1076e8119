"""Checks on the numbers that users give."""

import math
import operator
import re
import reprlib
import sys
from fractions import Fraction
from numbers import Real
from typing import Any

from .errors import InputError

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


def checked_seed(seed: Any) -> int:
    number = as_int(seed)
    if number is None or abs(number) >= 2**63:  # stores hold 64 bits
        raise InputError(f"the seed must be an integer below 2^63 in size; got {shown(seed)}")
    return number


def checked_seconds(value: Any, name: str = "the time limit", zero: bool = False) -> float:
    """A number of seconds, which may be infinite. It is positive, or with `zero` at least 0."""
    is_number: bool = isinstance(value, Real) and not isinstance(value, bool)
    if not is_number or not (value >= 0 if zero else value > 0):
        least = "at least 0 seconds" if zero else "a positive number of seconds"
        raise InputError(f"{name} must be {least}; got {shown(value)}")
    return math.inf if value > sys.float_info.max else float(value)
