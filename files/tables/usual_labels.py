"""The usual labels of a table, and verdicts on the rows that have others."""

from collections import Counter
from functools import cached_property
from typing import Literal, NamedTuple

from ..labels import as_whole
from ..requests import Requests
from .layout import TableLayout
from .non_data_rows import is_rule, is_rule_row, is_summary, is_total, is_unit
from .rows import is_missing, is_number

_FEW = 3


class Verdict(NamedTuple):
    """Whether a row is a request, and why. --odd-rows may overrule all but "no"."""

    request: Literal["no", "unlikely", "likely"]
    why: str


class UsualLabels:
    """What most labels are like. Only rows with one of the `exceptions`, or on `lines`, are odd.

    `numbered` says that most rows join two numbers. The usual rows run from line `first` to `last`.
    """

    def __init__(self, requests: Requests, layout: TableLayout, last_row: list[str]) -> None:
        self.requests, self.layout = requests, layout
        labels, lines = requests.labels, requests.lines
        self.words = {label for label in labels if not (label.isdigit() or is_number(label))}
        usual = lines[:] if not self.words else lines[:0]
        if 0 < len(self.words) < len(labels):
            usual.extend(line for line, u, v in self._rows() if self.words.isdisjoint((u, v)))
        self.numbered = 2 * len(usual) > len(lines)
        usual = usual if self.numbered else lines
        self.first, self.last = (usual[0], usual[-1]) if usual else (0, 0)

        self.negative, self.separators = self._negatives()
        odd = (w for w in self.words if is_missing(w) or is_total(w) or is_rule(w))
        self.exceptions = self.negative | (self.words if self.numbered else set(odd))
        self.lines: dict[int, str] = {}
        if len(lines) > 2:
            if not self.numbered and layout.header and self._are_units(*layout.sample[0]):
                self.lines[layout.sample[0][0]] = "a line of units"
            if self._sums_up(last_row):
                self.lines[lines[-1]] = "a total"

    def _rows(self) -> "zip[tuple[int, str, str]]":
        ends = map(self.requests.labels.__getitem__, self.requests.ends)
        return zip(self.requests.lines, ends, ends, strict=True)

    @cached_property
    def uses(self) -> Counter[str]:
        return Counter(map(self.requests.labels.__getitem__, self.requests.ends))

    def is_vertex(self, cell: str) -> bool:
        return cell in self.uses

    @cached_property
    def largest(self) -> int:
        return max(as_whole(label) or 0 for label in self.requests.labels)

    def may_count(self, number: int) -> bool:
        """Whether this may be the number of rows or of vertices."""
        return number in (len(self.requests.lines), len(self.uses), self.largest, self.largest + 1)

    def _negatives(self) -> tuple[set[str], bool]:
        """The negative labels if they are the exception, and whether they only separate rows."""
        labels = self.requests.labels
        negative = {label for label in labels if label[0] == "-" and (as_whole(label) or 0) < 0}
        if not negative or 2 * len(negative) >= len(labels):
            return set(), False
        pairs = {(u, v) for _, u, v in self._rows() if u in negative or v in negative}
        if all(u == v for u, v in pairs):
            return negative, True
        if len(negative) >= _FEW:
            return set(), False
        rare = 5 * len(negative) <= len(labels)
        return negative, rare and all(negative.issuperset(pair) for pair in pairs)

    def _alone(self, cells: list[str]) -> bool:
        """Whether no other row has an end of this one."""
        ends = [cells[column] for column in self.layout.ends if column < len(cells)]
        return all(self.uses[end] == ends.count(end) for end in ends)

    def _are_units(self, line: int, cells: list[str]) -> bool:
        if line != self.requests.lines[0] or any(map(is_number, cells)):
            return False
        later = [row for _, row in self.layout.sample[1:] if len(row) == len(cells)]
        above_numbers = len(later) > 1 and any(
            not is_missing(cell) and all(is_number(row[column]) for row in later)
            for column, cell in enumerate(cells)
        )
        units = all(is_unit(cells[column]) for column in self.layout.ends)
        return (units or above_numbers) and self._alone(cells)

    def _sums_up(self, cells: list[str]) -> bool:
        """Whether the last row has "Total" where the others have an index or a time."""
        column = next(column for column, cell in enumerate(cells) if cell)
        if column >= min(self.layout.ends) or not is_total(cells[column]):
            return False
        others = (row for line, row in self.layout.sample if line < self.requests.lines[-1])
        return all(row[column][:1].isdigit() for row in others if column < len(row))

    def judge(self, line: int, cells: list[str], short: bool) -> Verdict | None:
        u, v = (cells[column] for column in self.layout.ends)
        if line in self.lines:
            return Verdict("unlikely", self.lines[line])
        if u in self.negative or v in self.negative:
            if self.separators:
                return Verdict("unlikely", "a negative separator")
            return Verdict("likely", "a negative label may mark a missing vertex")
        odd = [end for end in (u, v) if end in self.exceptions]
        if not odd:
            return None
        if is_rule_row(cells):
            return Verdict("unlikely", "a fence or a rule")
        # "total" is also a word, and NA is also Namibia.
        once = all(self.uses[end] == odd.count(end) for end in odd)
        total = is_summary(cells) and (once or "total" in odd[0].lower())
        if not self.numbered:
            at_end = line >= self.requests.lines[-min(_FEW, len(self.requests.lines))]
            sure = at_end if "total" in u.lower() else line == self.requests.lines[-1]
            if total and sure and once and is_total(u) and v[0].isdigit():
                return Verdict("unlikely", "a total")
            if any(map(is_missing, odd)):
                return Verdict("likely", "a label may mark a missing vertex")
            maybe = (total or (once and is_total(u))) and (at_end or "total" in u.lower())
            return Verdict("likely", "it may be a total") if maybe else None
        if any(map(is_missing, odd)):
            return Verdict("no", "an empty end")
        if total:
            return Verdict("unlikely", "a total")
        outside = not self.first <= line <= self.last
        if short or (len(odd) == 2 and ((once and outside) or u == v)):
            return Verdict("unlikely", "text among numbers")
        if outside and once and u.endswith((":", "=")):
            return Verdict("unlikely", "a remark")
        return Verdict("likely", "text among numbers")
