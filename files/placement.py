"""The reader of placement files, which say on which server each label starts."""

import csv
import io
from collections import Counter
from collections.abc import Mapping
from typing import Any

from ..game.limits import MAX_LABEL
from ..support.atomic import FilePath, write_lines
from ..support.display import inert
from ..support.errors import InputError
from ..support.outputs import FileKind
from .labels import canonical
from .tables.column_names import words_of
from .tables.non_data_rows import is_rule_row, is_summary
from .tables.row_count import RowCount
from .tables.rows import find_delimiter, is_missing, is_number, read_rows
from .text import read_text

_HEADER = "vertex label,server"
PLACEMENT = FileKind("placement", _HEADER.encode())
_SERVER_NAMES = {"server", "part", "partition", "block", "rack", "color"}


def write_placement(path: FilePath, servers: Mapping[Any, int]) -> None:
    """Write label → server as CSV. Text is quoted, so that no label is taken for a comment."""
    text = io.StringIO()
    rows = ((inert(label), server) for label, server in servers.items())
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n").writerows(rows)
    write_lines(path, [_HEADER, text.getvalue().removesuffix("\n")])


def read_placement(
    path: FilePath, labels: list[Any], encoding: str | None, strict: bool, notes: list[str]
) -> dict[Any, Any]:
    """Label → server, from rows `label server` or, as METIS writes, one server for each label."""
    text = read_text(path, encoding)
    text.check_line_lengths()
    known = {str(label) for label in labels}
    rows, passed = [], RowCount()
    guarded = {str(inert(label)): label for label in known}
    for line, cells in read_rows(text, find_delimiter(text)):
        if cells[0] not in known:
            cells[0] = guarded.get(cells[0], cells[0])
        named = any(cell in known and not is_number(cell) for cell in cells)
        if not named and (is_rule_row(cells) or is_summary(cells)):
            passed.add(line, cells, "a fence or a rule" if is_rule_row(cells) else "a total")
        else:
            rows.append((line, cells))
    notes += (f"in the placement, {note}" for note in passed.account(text, strict))
    if not rows:
        raise InputError(f"{text.name} is empty; expected a label and its server on each line")
    if not any(cells[0] for _, cells in rows):  # a Markdown table begins with a bar
        rows = [(line, cells[1:]) for line, cells in rows]
    width = len(rows[-1][1])
    lasts = Counter(cells[-1] for _, cells in rows)

    def is_heading(cells: list[str]) -> bool:
        if cells[0] in known or is_number(cells[0]):
            return False
        unique = lasts[cells[-1]] == 1
        return len(cells) != width or not cells[0] or (unique and not is_number(cells[-1]))

    start = next((i for i, (_, cells) in enumerate(rows) if not is_heading(cells)), len(rows) - 1)
    names = [words_of(cell) for cell in rows[start - 1][1]] if start else []
    rows = rows[start:]
    if len(names) == width == 3 and not names[0]:  # a pandas index
        names, width, rows = names[1:], 2, [(line, cells[1:]) for line, cells in rows]
    found_at = [i for i, name in enumerate(names) if not _SERVER_NAMES.isdisjoint(name)]
    if len(names) == width > 2 and found_at == [1]:  # remarks may follow the server
        width, rows = 2, [(line, cells[:2]) for line, cells in rows]
    for line, cells in rows:
        if any(len(cell) > MAX_LABEL for cell in cells):
            raise text.error(line, f"a cell is longer than the limit of {MAX_LABEL:,} characters")
        if len(cells) != width or width > 2 or not cells[0] or is_missing(cells[-1]):
            found = " | ".join(cells)[:80]
            raise text.error(line, f"expected a label and its server, but found {found!r}")
    if width == 2 and len(names) == 2 and found_at == [0]:
        rows = [(line, cells[::-1]) for line, cells in rows]
    if words := [(line, cells[-1]) for line, cells in rows if not is_number(cells[-1])]:
        line, word = words[0]
        if len(words) < len(rows):
            raise text.error(line, f"the other servers are numbers, but {word!r} is not; fix it")
    servers = canonical([cells[-1] for _, cells in rows])

    if width == 1:
        if words and {word for _, word in words} == known:
            raise InputError(f"{text.name} lists only labels; write each one's server after it")
        if len(rows) != len(labels):
            raise InputError(
                f"{text.name} lists {len(rows)} servers for {len(labels)} vertices; "
                "give one for each, or write 'label server' on each line"
            )
        return dict(zip(labels, servers, strict=True))
    placed: dict[Any, Any] = {}
    listed = canonical([cells[0] for _, cells in rows])
    for (line, cells), label, server in zip(rows, listed, servers, strict=True):
        if placed.setdefault(label, server) != server:
            raise text.error(line, f"{cells[0]!r} was already put on another server; keep one line")
    return placed
