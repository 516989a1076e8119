"""The head of a table: the title rows and the header above its data, if it has them."""

from collections import Counter
from dataclasses import dataclass

from ...support.errors import InputError
from ..text import Text
from .column_names import label_pattern, named_pairs, names_nodes
from .non_data_rows import is_unit
from .rows import Row, is_missing, is_number

_MAX_TITLE_ROWS = 20


@dataclass(frozen=True)
class TableHead:
    """The `rows` rows above the data. If `names` is set, the last of them is the header."""

    rows: int
    names: list[str] | None
    width: int


def find_head(text: Text, rows: list[Row], header: bool | None, wanted: list[str]) -> TableHead:
    """Judge from a sample of rows. `wanted` holds column names that the user asked for."""
    table = [cells for _, cells in rows]
    body = table[min(len(table) // 2, _MAX_TITLE_ROWS) :]
    widths = Counter(map(len, body))
    width = max(widths, key=lambda count: (count > 1, widths[count], -count))
    if header is False:
        return TableHead(0, None, width)

    for index, cells in enumerate(table[:_MAX_TITLE_ROWS]):
        later = [row for row in table[index + 1 :] if row != cells]
        if wanted and {cell.casefold() for cell in cells} >= {name.casefold() for name in wanted}:
            return TableHead(index + 1, cells, width)
        units = index and len(table[index - 1]) == len(cells) and all(map(is_unit, cells))
        if units and later and all(map(is_number, later[0])):
            break  # "id,id" under a header
        if pairs := named_pairs(cells) or (
            [(0, 1)] if len(later) > 1 and names_nodes(cells) else []
        ):
            patterns = {label_pattern(row[c]) for row in later for c in pairs[0] if c < len(row)}
            if not any(label_pattern(cells[c]) in patterns for c in pairs[0]):
                return TableHead(index + 1, cells, width)
        if len(cells) > 1 and (all(map(is_number, cells)) or _recurs(cells, later, width)):
            break

    numeric = _numeric_columns([row for row in body if len(row) == width], width)
    titles = 0
    while titles < min(len(table) - 1, _MAX_TITLE_ROWS) and _is_title(table, titles, width):
        line, cells = rows[titles]
        if 1 < len(cells) < width and cells[0] and not {0, 1} & set(numeric) and not header:
            raise _ambiguous(text, line, cells)  # perhaps an edge that lacks its weight
        titles += 1
    line, cells = rows[titles]
    later = table[titles + 1 :]
    if header:
        return TableHead(titles + 1, cells, width)
    if not later or len(cells) != width:
        return TableHead(titles, None, width)
    # pandas leaves its index unnamed, and numbers the columns that have no name.
    numbered = cells == list(map(str, range(width))) and not any(is_number(r[0]) for r in later)
    if numbered or (not cells[0] and all(row[0] for row in later)):
        return TableHead(titles + 1, cells, width)

    words = [c for c in numeric if not is_number(cells[c]) and not is_missing(cells[c])]
    if not words or _recurs([cell for cell in cells if not is_number(cell)], later, 0):
        return TableHead(titles, None, width)
    units = len(later) > 2 and not any(map(is_number, later[0]))
    following = later[units]
    next_is_data = all(
        is_number(following[c]) or is_missing(following[c]) for c in numeric if c < len(following)
    )
    if len(words) == len(numeric) and next_is_data:
        return TableHead(titles + 1, cells, width)
    raise _ambiguous(text, line, cells)


def _numeric_columns(rows: list[list[str]], width: int) -> list[int]:
    """A gap, or a remark below the table, does not make a column of numbers one of text."""
    if len(rows) > 2 and not any(map(is_number, rows[-1])):
        rows = rows[:-1]
    filled = ([row[c] for row in rows if not is_missing(row[c])] for c in range(width))
    return [
        column
        for column, cells in enumerate(filled)
        if 2 * len(cells) >= len(rows) and all(map(is_number, cells))
    ]


def _ambiguous(text: Text, line: int, cells: list[str]) -> InputError:
    return text.error(
        line,
        f"cannot tell whether {' '.join(cells)[:80]!r} is an edge, a header or a title; "
        "pass --header or --no-header, or remove it if it is a title",
    )


def _recurs(cells: list[str], later: list[list[str]], width: int) -> bool:
    """Whether a row as wide as the table (any row, for width 0) has a cell that comes again."""
    filled = set(filter(None, cells))
    return width in (0, len(cells)) and any(not filled.isdisjoint(row) for row in later)


def _is_title(table: list[list[str]], index: int, width: int) -> bool:
    filled = [cell for cell in table[index] if cell]
    if len(filled) > 1 and len(table[index]) == width:
        return False
    ends = filled[:2]
    return not all(map(is_number, ends)) and not _recurs(ends, table[index + 1 :], 0)
