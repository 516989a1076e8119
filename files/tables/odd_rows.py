"""Rows that are no request, or may be none, and what is done with each (docs/files.md)."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ..formats.konect import Konect
from ..labels import as_whole
from ..requests import Requests
from .layout import TableLayout
from .non_data_rows import is_closing, is_rule_row, is_summary
from .row_count import RowCount
from .rows import DELIMITER_NAMES, is_number
from .usual_labels import UsualLabels, Verdict

_SEPARATORS = re.compile(r"[\s,;|]+")
_FEW = 3


@dataclass
class RowFilter:
    """A filter that keeps requests and counts other rows. It reads twice only if some are odd."""

    layout: TableLayout
    konect: Konect | None
    surplus: bool  # whether a row may have more cells than the others
    odd_rows: str | None
    passed: RowCount = field(default_factory=RowCount)
    guessed: RowCount = field(default_factory=RowCount)
    uncertain: RowCount = field(default_factory=RowCount)
    headers: RowCount = field(default_factory=RowCount)

    def __post_init__(self) -> None:
        layout = self.layout
        self.needed = max(layout.ends) + 1
        self.widest = 10**9 if self.surplus else max(layout.width, len(layout.names or ()))
        # Spaces do not show which cell is empty.
        self.narrowest = layout.width if layout.delimiter is None and not self.konect else 0
        self.regular = True
        self.last: list[str] = []

    def read(self) -> Requests:
        name = self.layout.text.name
        for line, cells in self.layout.above:
            if is_rule_row(cells):
                self.passed.add(line, cells, "a fence or a rule")
        requests = Requests(name, "edges").collect(self._well_formed())
        usual = UsualLabels(requests, self.layout, self.last)
        if self.regular and not usual.exceptions and not usual.lines:
            return requests
        return Requests(name, "edges").collect(self._judged(usual))

    def _well_formed(self) -> Iterator[tuple[int, str, str]]:
        (first, second), header = self.layout.ends, self.layout.header
        needed, widest, narrowest = self.needed, self.widest, self.narrowest
        self.regular = not (self.konect and self.konect.dynamic)
        last = self.last
        for line, cells in self.layout.rows():
            if needed <= len(cells) <= widest and cells[first] and cells[second]:
                if cells != header:
                    last = cells
                    yield line, cells[first], cells[second]
                if cells == header or len(cells) < narrowest:
                    self.regular = False
            else:
                self.regular = False
        self.last = last

    def _judged(self, usual: UsualLabels) -> Iterator[tuple[int, str, str]]:
        first, second = self.layout.ends
        lines = enumerate(self.layout.text.lines(), 1)
        for line, cells in self.layout.rows():
            verdict = None
            if cells == self.layout.header:  # files that were joined repeat their header
                self.headers.add(line, cells, "")
                continue
            if not (self.needed <= len(cells) <= self.widest and cells[first] and cells[second]):
                source = next(text for number, text in lines if number == line)
                verdict = Verdict("no", self._why_no_request(usual, line, cells, source))
            elif self.konect and self.konect.removes(cells):
                verdict = Verdict("no", "a weight of -1 removes an edge, and pieces never split")
            elif line in usual.lines or not usual.exceptions.isdisjoint(cells):
                verdict = usual.judge(line, cells, short=len(cells) < self.narrowest)
            if verdict is None and len(cells) < self.narrowest:
                verdict = Verdict("likely", "it is shorter than the others, so an end may be empty")

            if verdict is None or (self.odd_rows == "keep" and verdict.request != "no"):
                yield line, cells[first], cells[second]
            elif verdict.request == "likely" and not self.odd_rows:
                self.uncertain.add(line, cells, verdict.why)
                yield line, cells[first], cells[second]
            else:
                self.passed.add(line, cells, verdict.why)
                if verdict.request != "no":
                    self.guessed.add(line, cells, verdict.why)

    def _why_no_request(self, usual: UsualLabels, line: int, cells: list[str], source: str) -> str:
        """Why a row without two ends is no request. What may be a damaged one is refused."""
        layout, (first, second) = self.layout, self.layout.ends
        wide = len(cells) > self.widest
        if is_rule_row(cells):
            return "a fence or a rule"
        if is_summary(cells) and not (wide and usual.is_vertex(cells[first])):
            return "a total"
        if not wide and source.count(layout.delimiter or " ") >= self.needed - 1:
            return "an empty end"
        words = list(filter(None, _SEPARATORS.split(" ".join(cells))))
        outside = not usual.first <= line <= usual.last
        if usual.numbered:
            count = as_whole(words[0]) if len(words) == 1 else None
            if count is not None and (count < 0 or (outside and usual.may_count(count))):
                return "a separator" if count < 0 else "a count"
            ends = [cells[first], cells[second]] if wide else words[: self.needed]
            if not all(map(is_number, ends)):
                return "text among numbers"
        elif outside and (len(words) > 1 or (words and is_closing(words[0]))):
            apart = len(cells) == 1 or line > usual.last >= usual.first + _FEW
            if apart and not any(map(usual.is_vertex, [*cells, *words])):
                return "a remark"
        if wide:
            separator = DELIMITER_NAMES.get(layout.delimiter, repr(layout.delimiter))
            raise layout.text.error(
                line,
                f"found {len(cells)} cells where other rows have {self.widest}; quote a label that "
                f"holds {separator} or, only if the surplus cells are no vertices, pass --columns "
                f"{first + 1},{second + 1} (partlab reads no adjacency lists but METIS)",
            )
        raise layout.text.error(
            line,
            f"expected a vertex in each of columns {first + 1} and {second + 1}, but found "
            f"{' | '.join(cells)[:80]!r}; correct the line, or fetch the whole file",
        )
