"""The layout of a table: its separator, its header and its vertex columns."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from itertools import dropwhile, islice

from ...support.errors import InputError
from ...support.values import shown
from ..text import Text
from .column_names import named_pairs, names_no_vertex
from .columns import shared_columns
from .header import find_head
from .non_data_rows import is_rule_row, is_summary
from .rows import Row, find_delimiter, is_number, leading_comments, read_rows
from .warning_signs import is_matrix

Columns = str | Sequence[int | str]
_HEAD_SAMPLE = 1000
_COLUMN_SAMPLE = 100_000


@dataclass(frozen=True)
class TableLayout:
    """Where a table's data is. `above` it are the titles and then the `header`, if there is one.

    `names` names the columns, from the header or a comment. `marked` holds the lines that are
    rows although they begin like comments.
    """

    text: Text
    delimiter: str | None
    marked: Container[int]
    above: list[Row]
    header: list[str] | None
    names: list[str] | None
    width: int
    sample: list[Row]
    ends: tuple[int, int] = (0, 1)

    @property
    def start(self) -> int:
        """The last line above the data."""
        return self.above[-1][0] if self.above else 0

    def rows(self) -> Iterator[Row]:
        start = self.start
        rows = read_rows(self.text, self.delimiter, self.marked)
        return dropwhile(lambda row: row[0] <= start, rows) if start else rows

    def column(self, index: int) -> str:
        name = self.names[index] if self.names and index < len(self.names) else ""
        return f"{index + 1} ({name[:60]})" if name else str(index + 1)

    def index_of(self, column: int | str, flag: str) -> int:
        if isinstance(column, int):
            return column - 1
        names = self.names or []
        found = [c for c, name in enumerate(names) if name.casefold() == column.casefold()]
        if len(found) != 1:
            has = f"its columns are {', '.join(names)[:300]}"
            raise InputError(
                f"{self.text.name} has no single column named {column!r} "
                f"({has if names else 'it has no header that names every column'}); "
                f"give {flag} by position, counted from 1"
            )
        return found[0]


def find_layout(
    text: Text, asked: list[int | str], header: bool | None, marked: Container[int]
) -> TableLayout:
    """All but the vertex columns."""
    delimiter = find_delimiter(text)
    rows = list(islice(read_rows(text, delimiter, marked), _HEAD_SAMPLE))
    sample = [row for row in rows if not is_rule_row(row[1])]
    plain = [row for row in sample if not is_summary(row[1])]
    sample = plain if 2 * len(plain) >= len(sample) else sample
    if not sample:
        return TableLayout(text, delimiter, marked, [], None, None, 2, [])
    head = find_head(text, sample, header, [name for name in asked if isinstance(name, str)])
    above = [row for row in rows if head.rows and row[0] <= sample[head.rows - 1][0]]

    names = head.names
    if names is None and header is not False and (comments := leading_comments(text, delimiter)):
        if len(comments[-1]) == head.width and (asked or named_pairs(comments[-1])):
            names = comments[-1]
    elif names is not None and len(names) < head.width:
        names = None  # R and pandas leave their index unnamed, so the names may be off by one
    data = sample[head.rows :]
    return TableLayout(text, delimiter, marked, above, head.names, names, head.width, data)


def parse_columns(columns: Columns | None) -> list[int | str]:
    if columns is None:
        return []
    parts = columns.split(",") if isinstance(columns, str) else columns
    found = [parse_column(part) for part in parts] if hasattr(parts, "__iter__") else []
    if len(found) != 2 or not all(found):
        raise InputError(
            "--columns takes two names, or two positions counted from 1, "
            f"such as source,target or 2,3; got {shown(columns)}"
        )
    return found


def parse_column(column: object) -> int | str:
    """A position or a name. 0 and the empty name are neither."""
    part = shown(column) if isinstance(column, int) else str(column).strip()
    return int(part) if part.isdecimal() and len(part) < 9 else part


def find_ends(layout: TableLayout, asked: list[int | str]) -> tuple[int, int]:
    if asked:
        first, second = (layout.index_of(column, "--columns") for column in asked)
        if first == second:
            raise InputError("--columns names one column twice; give the two ends of an edge")
        return first, second
    names, (line, example) = layout.names, layout.sample[0]
    pairs = named_pairs(names or [])
    if len(pairs) == 1:
        return pairs[0]
    if layout.width == 2 and not pairs:
        return 0, 1
    if is_matrix([cells for _, cells in layout.sample], _HEAD_SAMPLE - len(layout.above)):
        raise layout.text.error(
            line,
            "this looks like an adjacency matrix, which partlab does not read; "
            "save it as Matrix Market, or with one edge on each row",
        )
    if not pairs:
        candidates = list(range(layout.width))
        if names:
            candidates = [c for c in candidates if c >= len(names) or not names_no_vertex(names[c])]
        if pair := shared_columns(_clean_rows(layout), candidates):
            return pair
    raise layout.text.error(
        line,
        f"cannot tell which two columns of {' | '.join(names or example)[:120]!r} hold the "
        "vertices; if each row is one edge, name them with --columns FIRST,SECOND "
        "(partlab reads no tables of nodes, and no adjacency lists but METIS)",
    )


def _clean_rows(layout: TableLayout) -> Iterator[list[str]]:
    """One line of units would make a column of numbers pass for text."""
    numeric = sum(any(map(is_number, cells)) for _, cells in layout.sample)
    numbered = 4 * numeric >= 3 * len(layout.sample)
    for _, cells in islice(layout.rows(), _COLUMN_SAMPLE):
        if not (is_rule_row(cells) or is_summary(cells)) and (
            not numbered or any(map(is_number, cells))
        ):
            yield cells
