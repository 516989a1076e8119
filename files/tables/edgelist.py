"""The reader of tables with one request on each row, and its notes on how it read them."""

from collections.abc import Container, Iterator
from dataclasses import dataclass, replace
from itertools import chain

from ...game.limits import MAX_LABEL
from ...support.errors import InputError
from ..bipartite import bipartite_warning, separate_sides
from ..formats.konect import Konect, konect_header
from ..requests import Requests
from ..text import Text
from ..times import Times, time_column, with_its_clock
from .column_names import named_pairs, names_the_ends
from .layout import Columns, TableLayout, find_ends, find_layout, parse_column, parse_columns
from .non_data_rows import is_rule_row
from .odd_rows import RowFilter
from .row_count import RowCount
from .rows import COMMENT, DELIMITER_NAMES, comment_rows, is_number
from .warning_signs import counts_in_first_row, no_edge_list_warning


@dataclass(frozen=True)
class TableOptions:
    columns: Columns | None = None
    header: bool | None = None
    odd_rows: str | None = None
    time_column: int | str | None = None
    bipartite: bool = False


def read_edge_list(text: Text, options: TableOptions, strict: bool) -> Requests:
    text.check_line_lengths()
    konect = konect_header(text)
    table, requests = _read(text, options, konect, ())
    comments, marked = _comments(table.layout, requests)
    # Where labels such as #red occur, a row may begin with one.
    ends = (cells[end] for cells in marked.values() for end in table.layout.ends if end)
    tagged = any(label.startswith(COMMENT) for label in chain(requests.labels, ends))
    taken = RowCount()
    if marked and (options.odd_rows == "keep" or (tagged and not options.odd_rows)):
        taken = RowCount(len(marked), min(marked), " | ".join(marked[min(marked)])[:60])
        table, requests = _read(text, options, konect, marked)
        comments, marked = _comments(table.layout, requests)
    layout, notes = table.layout, requests.notes
    hint = "; --odd-rows keep plays those that have two labels" if marked else ""
    if not requests.lines:
        if others := table.passed or comments:
            raise InputError(f"{text.name} holds no edges, only {others.of('row', 'rows')}{hint}")
        return requests
    _check_labels(text, requests)

    first, second = layout.ends
    told = konect or options.columns is not None
    requests.columns = first + 1, second + 1
    separator = DELIMITER_NAMES.get(layout.delimiter, repr(layout.delimiter))
    notes.append(
        f"read columns {layout.column(first)} and {layout.column(second)}, separated by {separator}"
    )
    if konect and options.columns is None:
        notes[-1] += ", as KONECT's first line says"
    if not told and layout.width > 2 and not named_pairs(layout.names or []):
        notes[-1] += "; this is a guess, and --columns names others"
    notes += _notes_on_head(layout, requests, options.header, konect is not None)
    notes += _notes_on_rows(table, strict, len(requests.lines))
    if taken:
        rows = taken.of("row that begins like a comment", "rows that begin like comments")
        notes.append(f"played {rows}; --odd-rows skip takes such rows as comments")
    if comments:
        notes.append(f"passed over {comments.of('comment line', 'comment lines')}{hint}")
    names = layout.names and [name for c, name in enumerate(layout.names) if c in layout.ends]
    if not (told or names_the_ends(names or [])):
        notes += filter(None, [no_edge_list_warning(requests, names)])
    requests.times = _times(layout, requests, options.time_column, konect)
    if konect:
        konect.finish(requests, table.passed.count, options.columns is not None, options.bipartite)
    elif options.bipartite:
        separate_sides(requests)
    else:
        notes += filter(None, [bipartite_warning(requests, names or [])])
    return requests


def _read(
    text: Text, options: TableOptions, konect: Konect | None, marked: Container[int]
) -> tuple[RowFilter, Requests]:
    asked = parse_columns(options.columns)
    layout = find_layout(text, asked, options.header, marked)
    if layout.sample:
        if layout.width > 1 and (asked or not konect):
            layout = replace(layout, ends=find_ends(layout, asked))
        if max(layout.ends) >= max(layout.width, len(layout.names or ())):
            line, cells = layout.sample[0]
            first, second = (end + 1 for end in layout.ends)
            raise text.error(
                line,
                f"expected a vertex in each of columns {first} and {second}, but found "
                f"{' | '.join(cells)[:80]!r}; an edge list has both ends of an edge on each row",
            )
    # A row with surplus cells is more often a label with the separator in it than a new column.
    table = RowFilter(layout, konect, bool(asked or konect), options.odd_rows)
    return table, table.read()


def _comments(layout: TableLayout, requests: Requests) -> tuple[RowCount, dict[int, list[str]]]:
    """The comments among the rows, and the cells of those that may be requests such as #a,#b."""
    comments, marked = RowCount(), {}
    start = layout.start or (requests.lines[0] if requests.lines else 10**18)
    numbered = bool(requests.labels) and all(map(is_number, requests.labels))
    for line, cells in comment_rows(layout.text, layout.delimiter):
        if line in layout.marked:
            continue
        tag = cells[0].lstrip("#%/")[:1].strip() and len(cells) == layout.width > max(layout.ends)
        if tag and not numbered and line > layout.start and not named_pairs(cells):
            marked[line] = cells
        if line > start or line in marked:
            comments.add(line, cells, "")
    return comments, marked


def _check_labels(text: Text, requests: Requests) -> None:
    for index, label in enumerate(requests.labels):
        if "\n" in label or len(label) > MAX_LABEL:
            line = requests.lines[requests.ends.index(index) // 2]
            problem = f"a label is longer than the limit of {MAX_LABEL:,} characters; shorten it"
            if "\n" in label:
                problem = 'a label runs over several lines; check its quotation marks (")'
            raise text.error(line, problem)


def _notes_on_head(
    layout: TableLayout, requests: Requests, header: bool | None, konect: bool
) -> Iterator[str]:
    above = layout.above[: len(layout.above) - (layout.header is not None)]
    if titles := [str(line) for line, cells in above if not is_rule_row(cells)]:
        yield f"passed over the title on line {', '.join(titles)}"
    if layout.header is not None:
        hint = "" if header or named_pairs(layout.header) else "; --no-header makes it an edge"
        yield f"took line {layout.start} as the header{hint}"
    elif header is None and not konect and layout.sample[0][0] == requests.lines[0]:
        line, cells = layout.sample[0]
        taken = f"took line {line} as an edge; pass --header if it"
        if counts := counts_in_first_row(requests, cells):
            if counts == "vertices and edges" and len(requests.lines) > 5:
                raise layout.text.error(
                    line,
                    f"'{' '.join(cells[:2])}' may be an edge, or the numbers of vertices and "
                    "edges; pass --no-header or --header",
                )
            yield f"{taken} holds the numbers of {counts}"
        elif cells == list(map(str, range(len(cells)))):
            yield f"{taken} is the header that pandas writes for columns without names"
        elif not any(map(is_number, cells)):
            yield f"{taken} is a header"


def _notes_on_rows(table: RowFilter, strict: bool, played: int) -> Iterator[str]:
    keep = ""
    if table.guessed:
        which = "it" if table.passed.count == 1 else f"the {table.guessed.count:,} with two labels"
        keep = f"; --odd-rows keep plays {which}"
    yield from table.passed.account(table.layout.text, strict, keep)
    if table.passed.count > played:
        yield "warning: most rows are no request, so the file or the columns may be wrong"
    if table.uncertain:
        rows = table.uncertain.of("row that may be no request", "rows that may be no requests")
        yield f"played {rows}; --odd-rows skip passes over such rows"
    if table.headers:
        yield f"passed over {table.headers.of('repeat of the header', 'repeats of the header')}"


def _times(
    layout: TableLayout, requests: Requests, asked: int | str | None, konect: Konect | None
) -> Times | None:
    played = requests.lines

    def rows() -> Iterator[tuple[int, list[str]]]:
        every = layout.rows()
        for wanted in played:
            for row in every:
                if row[0] == wanted:
                    yield row
                    break

    _, example = next(rows())
    if asked is not None:
        if not (wanted := parse_column(asked)):
            raise InputError("--time-column takes a name, or a position counted from 1")
        column: int | None = layout.index_of(wanted, "--time-column")
    elif konect:
        column = 3 if len(example) > 3 else None
    else:
        column = time_column(layout.names, example, layout.ends)
    if column is None:
        return None
    parts = with_its_clock(column, example)

    def cells() -> Iterator[tuple[int, str]]:
        if len(parts) == 1:
            return ((line, row[column] if column < len(row) else "") for line, row in rows())
        return ((line, " ".join(row[c] for c in parts if c < len(row))) for line, row in rows())

    return Times(f"column {' and '.join(map(layout.column, parts))}", cells)
