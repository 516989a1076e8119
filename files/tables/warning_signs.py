"""Signs that a table is no edge list, or that its first row is no edge."""

import re

from ..labels import as_whole
from ..requests import Requests
from .column_names import names_an_attribute
from .rows import is_number

_FRACTIONAL = re.compile(r"[+-]?[0-9]*[.,]0*[1-9][0-9]*([eE][+-]?[0-9]+)?")


def is_matrix(table: list[list[str]], sampled: int) -> bool:
    """Whether the rows, of which at most `sampled` are given, are those of an adjacency matrix."""
    for top, left in (0, 0), (0, 1), (1, 0), (1, 1):  # its rows and columns may have names
        rows = [cells[left:] for cells in table[top:]]
        side = len(rows[0]) if rows else 0
        square = side == len(rows) or side > len(rows) >= sampled - 1
        if side < 4 or not square or any(len(row) != side for row in rows):
            continue
        values = {cell for row in rows for cell in row}
        if all(map(is_number, values)) and (
            {as_whole(value) for value in values} <= {0, 1}
            or all(as_whole(row[i]) == 0 for i, row in enumerate(rows))
            or all(row[j] == rows[j][i] for i, row in enumerate(rows) for j in range(i))
        ):
            return True
    return False


def no_edge_list_warning(requests: Requests, names: list[str] | None) -> str | None:
    """A warning about two columns that nothing says are the ends of edges."""
    rows, labels = len(requests.lines), requests.labels
    if not names and all(map(str.isdigit, labels)):
        return None
    firsts, seconds = set(requests.ends[::2]), set(requests.ends[1::2])
    header = f", and the header says {','.join(names)[:80]}" if names else ""
    numeric = [all(is_number(labels[index]) for index in side) for side in (firsts, seconds)]
    for side, numbers in zip((firsts, seconds), numeric, strict=True):
        if numbers and 2 * sum(_is_measure(labels[index]) for index in side) > len(side):
            return f"warning: this may be no edge list: a column holds measurements{header}"
    if all(labels[index].endswith(":") for index in firsts):
        return "warning: this may be an adjacency list; its colons were read as part of the labels"
    attribute = any(map(names_an_attribute, names or ()))
    if len(firsts) == rows > 1 and (attribute or (rows > 3 and (names or not all(numeric)))):
        if len(labels) == 2 * rows:
            sign = "no label occurs twice"
        elif attribute or firsts.isdisjoint(seconds):
            sign = "no label of the first column occurs in it twice"
        else:
            return None
        return f"warning: this may be a table of nodes, and no edge list: {sign}{header}"
    if attribute and (firsts.isdisjoint(seconds) or all(map(names_an_attribute, names or ()))):
        return f"warning: this may be no edge list: a column seems to hold no vertices{header}"
    return None


def _is_measure(label: str) -> bool:
    return bool(_FRACTIONAL.fullmatch(label)) and as_whole(label) is None


def counts_in_first_row(requests: Requests, cells: list[str]) -> str | None:
    """Some lists begin with their numbers of vertices and edges. Says which, if this one may."""
    rows = len(requests.lines) - 1
    counts = [as_whole(cell) for cell in cells[:3]]
    forms = [("vertices and edges", 0, 1), ("edges and vertices, as in hMETIS", 1, 0)]
    if len(counts) == 3 and counts[0] == counts[1]:
        forms.append(("rows, columns and entries", 0, 2))
    for form, vertices, edges in forms:
        if len(counts) > 1 and (most := counts[vertices]) is not None and counts[edges] == rows > 1:
            ends = [as_whole(requests.labels[index]) for index in set(requests.ends[2:])]
            if all(end is not None and end <= most for end in ends):
                return form
    return None
