"""Read a table with one request on each row."""

from collections.abc import Iterator, Sequence
from itertools import islice

from ..game.errors import InputError
from .columns import shared_columns
from .header import Head, find_head
from .labels import as_whole
from .names import named_pairs, names_no_vertex
from .requests import Requests
from .rows import (
    DELIMITER_NAMES,
    comments_after,
    find_delimiter,
    is_number,
    leading_comments,
    read_rows,
)
from .text import Text

Columns = str | Sequence[int | str]
_HEAD_SAMPLE = 1000
_COLUMN_SAMPLE = 100_000


def read_edge_list(text: Text, columns: Columns | None, header: bool | None) -> Requests:
    requests = Requests(text.name, "edges")
    delimiter = find_delimiter(text)
    sample = list(islice(read_rows(text, delimiter), _HEAD_SAMPLE))
    if not sample:
        return requests
    asked = _parse_columns(columns)
    head = find_head(text, sample, header, [name for name in asked if isinstance(name, str)])
    data = sample[head.rows :]
    if not data:
        return requests
    if head.width < 2:
        raise _short_row(text, *data[0], (0, 1))

    names = head.names
    comments = leading_comments(text, delimiter)
    if comments and comments[0][:1] == ["bip"] and not asked:
        raise text.error(
            1,
            "a bipartite KONECT file numbers each side from 1; give the two sides different "
            "labels, or pass --columns 1,2 to take equal numbers as one vertex",
        )
    if names is None and header is not False and comments:
        comment = comments[-1]
        if len(comment) == head.width and (asked or named_pairs(comment)):
            names = comment
    elif names is not None and len(names) < head.width:
        names = None  # R and pandas leave their index unnamed, so the names may be off by one
    if asked:
        first, second = (_column_index(text, column, names) for column in asked)
        if first == second:
            raise InputError("--columns names one column twice; give the two ends of an edge")
    else:
        first, second = _find_columns(text, delimiter, head, names, data[0])

    def label(column: int) -> str:
        name = names[column] if names and column < len(names) else ""
        return f"{column + 1} ({name})" if name else str(column + 1)

    requests.columns = first + 1, second + 1
    separator = DELIMITER_NAMES.get(delimiter, repr(delimiter))
    requests.notes.append(
        f"read columns {label(first)} and {label(second)}, separated by {separator}"
    )
    if titles := [str(line) for line, _ in sample[: head.rows - (head.names is not None)]]:
        requests.notes.append(f"passed over the title on line {', '.join(titles)}")
    if head.names is not None:
        requests.notes.append(f"took line {sample[head.rows - 1][0]} as the header")
    elif header is None and not any(map(is_number, data[0][1])):
        requests.notes.append(f"took line {data[0][0]} as an edge; pass --header if it is a header")

    # A row with surplus cells is more often a label with the separator in it than a new column.
    widest = 10**9 if asked else max(head.width, len(names or ()))
    needed = max(first, second) + 1

    def rows() -> Iterator[tuple[int, str, str]]:
        for line, cells in islice(read_rows(text, delimiter), head.rows, None):
            if len(cells) < needed or not cells[first] or not cells[second]:
                raise _short_row(text, line, cells, (first, second))
            if len(cells) > widest:
                raise text.error(
                    line,
                    f"found {len(cells)} cells where other rows have {widest}; quote a label that "
                    f"holds {separator} or, if the surplus cells are no vertices, "
                    f"pass --columns {first + 1},{second + 1}",
                )
            if cells != head.names:  # files that were joined repeat their header
                yield line, cells[first], cells[second]

    requests.collect(rows())
    for index, name in enumerate(requests.labels):
        if "\n" in name:
            line = requests.lines[requests.ends.index(index) // 2]
            raise text.error(line, 'a label runs over several lines; check its quotation marks (")')
    if not requests.lines:
        return requests
    if head.names is None and header is None:
        _check_first_row(text, requests)
    if among := comments_after(text, requests.lines[0]):
        requests.notes.append(f"passed over {among:,} comment lines among the edges")
    return requests


def _short_row(text: Text, line: int, cells: list[str], pair: tuple[int, int]) -> InputError:
    return text.error(
        line,
        f"expected a vertex in each of columns {pair[0] + 1} and {pair[1] + 1}, but found "
        f"{' | '.join(cells)[:80]!r}; complete the line, or start it with #",
    )


def _check_first_row(text: Text, requests: Requests) -> None:
    """Some lists begin with the numbers of vertices and of edges."""
    labels, rows = requests.labels, len(requests.lines)
    n, m = (as_whole(labels[index]) for index in requests.ends[:2])
    if n is not None and m == rows - 1 > 4:
        ends = [as_whole(labels[index]) for index in set(requests.ends[2:])]
        if all(end is not None and end <= n for end in ends):
            raise text.error(
                requests.lines[0],
                f"'{n} {m}' may be an edge, or the numbers of vertices and edges; "
                "pass --no-header or --header",
            )


def _parse_columns(columns: Columns | None) -> list[int | str]:
    if columns is None:
        return []
    parts = [str(c).strip() for c in (columns.split(",") if isinstance(columns, str) else columns)]
    if len(parts) != 2 or not all(parts) or "0" in parts:
        raise InputError(
            "--columns takes two names, or two positions counted from 1, "
            f"such as source,target or 2,3; got {columns!r}"
        )
    return [int(part) if part.isdecimal() and len(part) < 9 else part for part in parts]


def _column_index(text: Text, column: int | str, names: list[str] | None) -> int:
    if isinstance(column, int):
        return column - 1
    found = [c for c, name in enumerate(names or ()) if name.casefold() == column.casefold()]
    if len(found) != 1:
        has = (
            f"its columns are {', '.join(names)}"
            if names
            else "it has no header that names every column"
        )
        raise InputError(
            f"{text.name} has no single column named {column!r} ({has}); "
            "give --columns two positions, such as 1,2"
        )
    return found[0]


def _find_columns(
    text: Text,
    delimiter: str | None,
    head: Head,
    names: list[str] | None,
    example: tuple[int, list[str]],
) -> tuple[int, int]:
    pairs = named_pairs(names or [])
    if len(pairs) == 1:
        return pairs[0]
    if not pairs:
        candidates = list(range(head.width))
        if len(candidates) == 2:
            return 0, 1
        if names:
            candidates = [c for c in candidates if c >= len(names) or not names_no_vertex(names[c])]
        rows = islice(read_rows(text, delimiter), head.rows, head.rows + _COLUMN_SAMPLE)
        if pair := shared_columns([cells for _, cells in rows], candidates):
            return pair
    raise text.error(
        example[0],
        f"cannot tell which two columns of {' | '.join(names or example[1])[:120]!r} hold the "
        "vertices; name them with --columns, such as --columns 1,2",
    )
