"""The checker's entry point, which tells a trace from a certificate and reads its lines."""

import re
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from operator import call
from types import NoneType
from typing import Any

from .bounds import Guard
from .certificates import MOST_SERVERS, MOST_VERTICES, StrategyChecker
from .distributions import DistributionChecker
from .general.traces import GeneralRecount
from .records import Rejected, Verification, record_of, require, sizes_of
from .traces import Recount

_DESCRIPTIVE = {"algorithm": str, "adversary": str, "partlab": str, "seed": int}


class Unreadable(Exception):
    """A file of no format that this checker knows."""


def check(name: str, text: Iterable[str], guard: Guard = call) -> Verification:
    lines = ((number, line) for number, line in enumerate(text, 1) if line.strip())
    number, line = next(lines, (1, ""))
    try:
        header = record_of(line)
    except Rejected:
        header = {}
    if header.get("format") not in (
        "partlab-trace",
        "partlab-general-trace",
        "partlab-certificate",
        "partlab-general-certificate",
    ):
        raise Unreadable(
            f"{name} is not a partlab trace or certificate; write one with --trace FILE or "
            "--certificate FILE"
        )
    if type(header.get("version")) is not int:
        raise Unreadable(f'{name}, line {number}: "version" must be a whole number')
    newest = 2 if header["format"] == "partlab-certificate" else 1
    if not 1 <= header["version"] <= newest:
        raise Unreadable(
            f"{name} has format version {str(header['version'])[:20]}, and this partlab "
            f"reads version {'1 or 2' if newest == 2 else 1}; upgrade partlab"
        )
    try:
        for key, kind in _DESCRIPTIVE.items():
            require(type(header.get(key)) in (kind, NoneType), f'"{key}" has the wrong type')
        if header["format"] == "partlab-general-certificate":
            from .general.certificates import check_ratios  # which needs numpy

            return check_ratios(name, header, number, lines)
        if header["version"] == 2 and header.get("kind") != "strategy":
            distribution = DistributionChecker(header)
            for number, line in lines:  # noqa: B007 (the message below names the line)
                distribution.read(record_of(line))
            number = 1
            return distribution.finish()
        if header["format"] == "partlab-certificate":
            checker, nodes = _strategy_checker(header), {}
            for number, line in lines:
                nodes[number] = checker.read(record_of(line))
            for number in nodes:
                checker.check(nodes[number])
            number = 1
            checker.check_start()
            return Verification(True, value=checker.value, positions=len(nodes), **sizes_of(header))
        recount = (Recount if header["format"] == "partlab-trace" else GeneralRecount)(header)
        for number, line in lines:  # noqa: B007 (the message below names the line)
            record = record_of(line)
            if recount.key not in record:
                require("broken" not in header, "the header says that a rule was broken")
                require(next(lines, None) is None, "more lines follow the closing line")
                return replace(recount.finish(record, guard), **sizes_of(header))
            recount.step(record)
        breach = str(header.get("broken"))[:500]
        require("broken" not in header, f"the header records a breach: {breach}")
        raise Rejected("the trace ends without its closing line")
    except Rejected as problem:
        return Verification(False, f"{name}, line {number}: {problem}")


def _strategy_checker(header: dict[str, Any]) -> StrategyChecker:
    servers, k, capacity = sizes_of(header).values()
    value = str(header.get("value"))
    require(bool(re.fullmatch(r"[1-9]\d{0,9}(/[1-9]\d{0,9})?", value)), "the value is no fraction")
    small = servers <= MOST_SERVERS and servers * k <= MOST_VERTICES
    require(small or (value == "1" and min(servers, k) == 1), "the game is too large to check")
    return StrategyChecker(servers, k, capacity, Fraction(value), header["version"])
