"""Tell the formats apart, and read requests from whichever source the user has."""

import os
from itertools import islice
from typing import Any

from ..game.errors import InputError
from ..game.trace import Trace
from .edgelist import Columns, read_edge_list
from .graphs import read_dimacs, read_matrix_market, read_metis, words_by_line
from .requests import Requests, from_pairs
from .text import Text, read_text
from .traces import from_trace, read_trace

_READERS = {
    "mtx": read_matrix_market,
    "metis": read_metis,
    "dimacs": read_dimacs,
    "trace": read_trace,
}
_DIMACS_PROBLEMS = {"edge", "edges", "col", "sp", "max", "min", "asn", "mat", "tw", "cnf"}
FORMATS = ("edges", *_READERS)


def read_requests(
    source: Any,
    format: str | None = None,
    columns: Columns | None = None,
    header: bool | None = None,
    encoding: str | None = None,
) -> Requests:
    if not isinstance(source, str | os.PathLike):
        if (format, columns, header, encoding) != (None, None, None, None):
            raise InputError("format, columns, header and encoding apply to files only")
        return from_trace(source) if isinstance(source, Trace) else from_pairs(source)
    if format is not None and format not in FORMATS:
        raise InputError(f"there is no format {format!r}; choose from {', '.join(FORMATS)}")

    text = read_text(source, encoding)
    tabular = columns is not None or header is not None
    format = format or _declared_format(text) or ("edges" if tabular else _metis_or_edges(text))
    if format == "edges":
        requests = read_edge_list(text, columns, header)
    elif tabular:
        raise InputError(f"--columns and --header are for edge lists, but {text.name} is {format}")
    else:
        requests = _READERS[format](text)
    if not requests.labels and requests.rules is None:
        raise InputError(f"{text.name} holds no edges; expected two vertex labels on each line")
    if text.guessed:
        requests.notes.append(
            f"the file is not UTF-8, so it was read as {text.encoding}; the encoding decides how "
            "labels sort, so pass --encoding if it is another"
        )
    return requests


def _suffix(text: Text) -> str:
    return os.path.splitext(text.name.lower().removesuffix(".gz"))[1]


def _declared_format(text: Text) -> str | None:
    _, first = next(words_by_line(text, ()), (0, [""]))
    start = "".join(first)
    if start.lower().lstrip("%").startswith("matrixmarket"):
        return "mtx"
    if start == "{" or start.startswith('{"'):
        return "trace"
    if start.startswith("<?xml") or start.lower().startswith(("graph[", "digraph{", "graph{")):
        raise InputError(f"{text.name} is XML, GML or DOT; export its edges as CSV")
    _, words = next(words_by_line(text, ("c", "C", "%", "#")), (0, []))
    if len(words) >= 4 and words[0] in "pP" and words[1].lower() in _DIMACS_PROBLEMS:
        return "dimacs"
    return "mtx" if _suffix(text) == ".mtx" else None


def _metis_or_edges(text: Text) -> str:
    """METIS has no signature, but an edge list all but never satisfies its counts and symmetry."""
    if _suffix(text) in (".graph", ".metis"):
        return "metis"
    try:
        if not read_metis(text).lines:
            return "edges"
    except InputError:
        return "edges"
    if len({len(words) for _, words in islice(words_by_line(text, ("%", "#")), 1000)}) > 1:
        return "metis"
    raise InputError(
        f"{text.name} is valid both as METIS and as an edge list; "
        "pass --format metis or --format edges"
    )
