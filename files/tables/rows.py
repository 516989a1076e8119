"""The rows of a delimited file, split into cells."""

import csv
import re
from collections.abc import Container, Iterator
from itertools import chain, islice, takewhile

from ..text import Text
from .non_data_rows import is_rule, is_summary

Row = tuple[int, list[str]]
"""A line number, and that line's cells without the empty ones at the end."""

NUMBER = re.compile(r"[+-]?([0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)([eE][+-]?[0-9]{1,3})?")
DELIMITER_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", None: "spaces"}
COMMENT = ("#", "%", "//")
COLOR_CODE = re.compile(r"\x1b(\[[0-9;:]*[mK]|\(B)")  # grep adds the K, and tput the (B
_SPREADSHEET_ERRORS = {"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"}
_MISSING = {"", "na", "<na>", "n/a", "nan", "nat", "null", "\\n", "none", "-", "?"}
_SEP_LINE = re.compile(
    r'"?sep=([^"\n])"?\s*', re.IGNORECASE
)  # Excel's way to declare the delimiter
# "# 4" may belong to a label such as "Room # 4". networkx ends a line with a dict of attributes.
_REMARK = re.compile(r"\s#\s+\D.*|(?<=\d)\s+#.*")
_ATTRIBUTES = re.compile(r"(?<=[^\s,;])[ \t]\{('.*)?\}$")
_TAGGED = re.compile(r"\s*[^\s,;|]+\s+#\S+\s*")  # "web1 #red" would be left with one end
_BRACKETED = re.compile(r"\s*[\[(]([^][()]*)[])],?\s*")  # a printed tuple or list
_QUOTED = re.compile(r'"[^"]*"')
_SAMPLE = 200


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING or cell in _SPREADSHEET_ERRORS


def is_number(cell: str) -> bool:
    return NUMBER.fullmatch(cell) is not None


def find_delimiter(text: Text) -> str | None:
    """The character that separates cells on most lines. None stands for any white space."""
    content = (line for line in text.lines() if line.strip() and not _is_comment(line))
    sample = list(islice(content, _SAMPLE))
    if not sample:  # all rows may begin with labels such as #red
        sample = list(islice(filter(str.strip, text.lines()), _SAMPLE))
    if sample and (declared := _SEP_LINE.fullmatch(sample[0])):
        return declared[1]
    plain = COLOR_CODE.sub("", "".join(sample))  # their semicolons separate nothing
    sample = [_without_tail(line) for line in _QUOTED.sub("x", plain).splitlines()]
    sample = [line for line in sample if not _is_non_data(line)] or sample
    sample = sample[len(sample) // 2 :]  # titles come first and follow no rule
    words = [line.split() for line in sample]
    if all(len(row) > 1 and all(map(is_number, row)) for row in words):
        aligned = any("\t\t" in line or line.startswith("\t") for line in sample)
        if not aligned or len({len(row) for row in words}) == 1:
            return "\t" if _only_tabs(sample) and not aligned else None
    for delimiter in "\t;,|":
        if 2 * sum(delimiter in line.strip(" \t\n") for line in sample) >= len(sample) > 0:
            return delimiter
    return None


def _only_tabs(lines: list[str]) -> bool:
    return bool(lines) and not any(" " in line.strip() for line in lines)


def _is_comment(line: str) -> bool:
    line = line.lstrip()
    return line.startswith(COMMENT) and not line.startswith(tuple(_SPREADSHEET_ERRORS))


def _is_non_data(line: str) -> bool:
    return is_rule(line.strip()) or is_summary(line.split())


def _without_tail(line: str) -> str:
    if "#" in line and not _TAGGED.fullmatch(line):
        line = _REMARK.sub("", line)
    return _ATTRIBUTES.sub("", line.rstrip()) if line.rstrip().endswith("}") else line


def leading_comments(text: Text, delimiter: str | None) -> list[list[str]]:
    """The cells of each comment above the data, where some files name their columns."""
    top = takewhile(_is_comment, (line for line in text.lines() if line.strip()))
    comments = (line.lstrip().lstrip("#%/") for line in top)
    return [
        [
            cell.strip()
            for cell in line.split(delimiter if delimiter and delimiter in line else None)
        ]
        for line in comments
    ]


def comment_rows(text: Text, delimiter: str | None) -> Iterator[Row]:
    """Each comment, split as if it were a row."""
    if any(mark.encode() in text.data for mark in "#%/"):
        for number, line in enumerate(text.lines(), 1):
            if line.lstrip().startswith(COMMENT) and _is_comment(line):
                cells = _QUOTED.sub("x", line).strip().rstrip(delimiter).split(delimiter)
                yield number, [cell.strip() for cell in cells] or [line]


def read_rows(text: Text, delimiter: str | None, marked: Container[int] = ()) -> Iterator[Row]:
    """Every row that is neither blank nor a comment. The `marked` lines are no comments."""
    lines = enumerate(text.lines(), 1)
    for number, line in lines:
        if line[:1] in "([" and (inside := _BRACKETED.fullmatch(line)):
            line = inside[1]
        if '"' in line and (number in marked or not _is_comment(line)):
            cells = _quoted_cells(text, number, line, lines, delimiter)
        else:
            if "#" in line or "{" in line:
                line = line if _is_comment(line) else _without_tail(line)
            if delimiter is None or (delimiter == "\t" and "\t" not in line):
                cells = line.split()
            else:
                cells = [cell.strip() for cell in line.split(delimiter)]
            commented = cells and cells[0].startswith(COMMENT)
            if commented and cells[0] not in _SPREADSHEET_ERRORS and number not in marked:
                continue
        while cells and not cells[-1]:
            cells.pop()
        if cells and not (number == 1 and _SEP_LINE.fullmatch(line)):
            yield number, cells


def _quoted_cells(
    text: Text, number: int, line: str, rest: Iterator[tuple[int, str]], delimiter: str | None
) -> list[str]:
    if delimiter is None:
        line = _without_tail(line).replace("\t", " ").strip()
    # An odd number of quotes opens a cell that runs on. Strict mode notices if it never closes.
    runs_on = line.count('"') % 2 == 1
    source = chain([line], (more for _, more in rest)) if runs_on else [line]
    reader = csv.reader(source, delimiter=delimiter or " ", skipinitialspace=True, strict=runs_on)
    try:
        cells = [cell.strip() for cell in next(reader, [])]
    except csv.Error:
        problem = (
            'a quotation mark (") is never closed, or its cell is longer than the limit of '
            f"{csv.field_size_limit():,} characters; close it, or shorten the cell"
        )
        raise text.error(number, problem) from None
    # A spreadsheet quotes a comment that holds the delimiter.
    return [] if cells and cells[0].startswith(("# ", "% ")) else cells
