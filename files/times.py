"""The times of requests: how they are written, and whether they are in order."""

import re
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from decimal import Decimal
from functools import partial
from typing import Any

from .tables.column_names import names_a_time
from .tables.rows import is_missing, is_number

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_CLOCK = re.compile(r"(\d{1,3}):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)?", re.IGNORECASE)
_DATE = re.compile(
    r"(?:[a-z]{3,9},? )?(\d{1,4}|[a-z]{3,9})([-/. ])(\d\d?|[a-z]{3,9}),?\2(\d{1,4})"
    r"(?:(?:,? |[t:])(\d.*?))?(?: ?(?:z|utc|gmt|([+-])(\d\d):?(\d\d)))?"
)
UNIX_TIME = re.compile(r"(?:[6-9]\d{8}|[12]\d{9})(?:\d{3}){0,3}(?:\.\d+)?")  # 1989 to 2065
_MAX_LENGTH = 60
Reading = Callable[[Any], Any]


@dataclass(frozen=True)
class Times:
    """The requests' times. `cells` yields the line and the time of each, anew on each call.

    A time is text, unless it is the attribute of a graph's edge.
    """

    name: str
    cells: Callable[[], Iterator[tuple[int, Any]]]

    def disorder(self) -> tuple[int, bool] | None:
        """The first line that goes back in time, and whether no line goes forward.

        Raises UnreadableTime. 01/02/2024 is in order if either way to read it is.
        """
        found = list(self._each_reading(self._disorder))
        return None if None in found else found[0]

    def orders(self) -> list[list[int]]:
        """The requests' indices by time, once for each way to read the dates. Ties stay put."""
        return list(self._each_reading(self._order))

    def _each_reading(self, use: Callable[[Reading], Any]) -> Iterator[Any]:
        first = next((cell for _, cell in self.cells() if not is_missing(str(cell))), "")
        failures = []
        readings = _readings(first) if isinstance(first, str) else [partial(_comparable, first)]
        for reading in readings:
            try:
                yield use(reading)
            except UnreadableTime as failure:
                failures.append(failure)
        if len(failures) == len(readings):
            raise max(failures, key=lambda failure: failure.line)

    def _disorder(self, reading: Reading) -> tuple[int, bool] | None:
        back, forward, last, before = None, False, None, None
        for line, cell in self.cells():
            if cell != last and not is_missing(cell):
                time = _read(reading, line, cell)
                if before is not None:
                    forward = forward or time > before
                    back = back or (line if time < before else None)
                last, before = cell, time
        return (back, not forward) if back else None

    def _order(self, reading: Reading) -> list[int]:
        times = [_read(reading, line, cell) for line, cell in self.cells()]
        return sorted(range(len(times)), key=times.__getitem__)


class UnreadableTime(Exception):
    def __init__(self, line: int, cell: Any) -> None:
        self.line, self.cell = line, cell


def _read(reading: Reading, line: int, cell: Any) -> Any:
    try:
        if not isinstance(cell, str) or len(cell) <= _MAX_LENGTH:
            return reading(cell)
    except (ValueError, ArithmeticError, TypeError, AttributeError):  # the last two: mixed types
        pass
    raise UnreadableTime(line, cell)


def _comparable(example: Any, time: Any) -> Any:
    """The time, if it is a single value that has an order with the example. NaN has none."""
    if isinstance(time, Collection) or not (time <= example or example <= time):
        raise ValueError
    return time


def _readings(example: str) -> list[Reading]:
    if is_number(example):
        return [_number]
    if _CLOCK.fullmatch(example):
        return [_clock]
    date = _DATE.fullmatch(example[:_MAX_LENGTH].lower())
    if date and date[2] != "." and len(date[1]) < 3 and date[3].isdigit():
        return [_date, lambda cell: _date(cell, month_first=True)]
    return [_date]


def _number(cell: str) -> int | Decimal:
    if cell.isdigit():
        return int(cell)
    if not is_number(cell):
        raise ValueError
    return Decimal(cell.replace(",", "."))


def _clock(cell: str) -> Decimal:
    """Seconds since midnight."""
    if not (clock := _CLOCK.fullmatch(cell)):
        raise ValueError
    hours = int(clock[1])
    if clock[4]:
        hours = hours % 12 + (12 if clock[4].lower() == "pm" else 0)
    return 3600 * hours + 60 * int(clock[2]) + Decimal((clock[3] or "0").replace(",", "."))


def _date(cell: str, month_first: bool = False) -> float:
    """Seconds since 1970. A time without a zone counts as UTC."""
    with suppress(ValueError):
        moment = datetime.fromisoformat(cell)
        return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    if not (date := _DATE.fullmatch(" ".join(cell.lower().split()))):
        raise ValueError
    day, _, month, year, clock, sign, hours, minutes = date.groups()
    if day.isalpha() or (month_first and month.isdigit() and len(day) < 3):
        day, month = month, day
    elif len(day) == 4:
        day, year = year, day
    number = _MONTHS.index(month[:3]) + 1 if month.isalpha() else int(month)
    century = 0 if len(year) > 2 else 1900 if int(year) >= 69 else 2000
    midnight = datetime(century + int(year), number, int(day), tzinfo=UTC).timestamp()
    zone = int(f"{sign}1") * (3600 * int(hours) + 60 * int(minutes)) if sign else 0
    return midnight + (float(_clock(clock)) if clock else 0) - zone


def _is_date(cell: str) -> bool:
    for reading in _readings(cell):
        with suppress(UnreadableTime):
            _read(reading, 0, cell)
            return reading not in (_number, _clock)
    return False


def time_column(names: list[str] | None, row: list[str], ends: tuple[int, int]) -> int | None:
    """The column that is named as a time or, failing that, looks like one in this row."""
    others = [column for column in range(min(len(row), 200)) if column not in ends]
    named = [c for c in others if names and c < len(names) and names_a_time(names[c])]
    dated = [c for c in others if _is_date(row[c]) or _CLOCK.fullmatch(row[c])]
    if names:
        return next(iter([c for c in named if c in dated] or named or dated), None)
    before = [c for c in others if c < min(ends) and is_number(row[c])]  # or an index
    return next(iter(dated or [c for c in others if UNIX_TIME.fullmatch(row[c])] or before), None)


def with_its_clock(column: int, row: list[str]) -> list[int]:
    """A date and its time of day may stand in cells of their own, and so may AM or PM."""
    if column >= len(row):
        return [column]
    for date, clock in (column, column + 1), (column - 1, column), (column + 1, column):
        inside = 0 <= date < len(row) and clock < len(row)
        if inside and _CLOCK.fullmatch(row[clock]) and _is_date(row[date]) and ":" not in row[date]:
            half = "".join(row[clock + 1 : clock + 2]).lower() in ("am", "pm")
            return [date, clock, clock + 1][: 2 + half]
    return [column]
