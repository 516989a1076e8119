"""The entry point for every source of requests, which tells the formats apart."""

import os
import re
from itertools import islice
from typing import Any

from ..game.trace import Trace
from ..support.atomic import FilePath
from ..support.errors import InputError
from ..support.values import shown
from .formats.graphs import read_dimacs, read_matrix_market, read_metis, words_by_line
from .formats.konect import konect_header
from .formats.networks import read_gexf, read_gml, read_graphml
from .formats.pajek import read_pajek
from .formats.traces import from_trace, read_trace
from .formats.unsupported import text_format
from .ordering import note_disorder, sort_by_time
from .pairs import from_pairs
from .requests import Requests
from .tables.edgelist import TableOptions, read_edge_list
from .tables.layout import Columns
from .text import Text, read_text

_READERS = {
    "mtx": read_matrix_market,
    "metis": read_metis,
    "dimacs": read_dimacs,
    "pajek": read_pajek,
    "gml": read_gml,
    "graphml": read_graphml,
    "gexf": read_gexf,
    "trace": read_trace,
}
FORMATS = ("edges", *_READERS)
_WITH_ATTRIBUTES = ("gml", "graphml", "gexf")
# How each format begins, once comments are gone.
_SIGNATURES = {
    "trace": r'\{\s*("|$)',
    "pajek": r"\*network\b|(.*\n)*?\*vertices[ \t]+\d",
    "gml": r'(\w+[ \t]+("[^"]*"|[\d.]+)\s+){0,9}graph\s*\[\s*(\w+\s|\]|#|$)',
    "graphml": r"(?=<)(?s:.*?)<(\w+:)?graphml[\s>]",
    "gexf": r"(?=<)(?s:.*?)<(\w+:)?gexf[\s>]",
}
_SUFFIXES = {".mtx": "mtx", ".gml": "gml", ".graphml": "graphml", ".gexf": "gexf"}
_DIMACS_PROBLEMS = {"edge", "edges", "col", "sp", "max", "min", "asn", "mat", "tw", "cnf"}
_START = 8192


def read_requests(
    source: Any,
    format: str | None = None,
    columns: Columns | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    strict: bool = False,
    odd_rows: str | None = None,
    by_time: bool | int | str = False,
    bipartite: bool = False,
) -> Requests:
    """`by_time` is whether to sort by time, or the column or edge attribute to sort by."""
    time_name = None if type(by_time) is bool else by_time
    options = TableOptions(columns, header, odd_rows, time_name, bipartite)
    if isinstance(source, str | os.PathLike):
        requests = _read_file(source, format, encoding, options, strict)
    elif any(option is not None for option in (format, columns, header, encoding, odd_rows)):
        raise InputError("format, columns, header, encoding and odd_rows apply to files only")
    elif not isinstance(source, Trace):
        requests = from_pairs(source, bool(by_time), bipartite)
    elif by_time or bipartite:
        raise InputError("a trace has no times and no sides; leave out sort_by_time and bipartite")
    else:
        requests = from_trace(source)
    if by_time is False or by_time is None or not requests.lines:
        note_disorder(requests)
    else:
        sort_by_time(requests, time_name)
    requests.times = requests.attributes = None  # they hold on to the whole source
    return requests


def _read_file(
    path: FilePath, format: str | None, encoding: str | None, options: TableOptions, strict: bool
) -> Requests:
    if format is not None and format not in FORMATS:
        raise InputError(f"there is no format {shown(format)}; choose from {', '.join(FORMATS)}")
    if options.odd_rows not in (None, "keep", "skip"):
        raise InputError(f"--odd-rows takes keep or skip; got {shown(options.odd_rows)}")

    text = read_text(path, encoding)
    layout = options.columns, options.header, options.odd_rows
    for_tables = options.bipartite or any(option is not None for option in layout)
    tabular = for_tables or options.time_column is not None
    format = format or _declared_format(text) or ("edges" if tabular else _metis_or_edges(text))
    if format == "edges":
        requests = read_edge_list(text, options, strict)
    elif for_tables or (tabular and format not in _WITH_ATTRIBUTES):
        raise InputError(
            "--columns, --header, --odd-rows, --bipartite and --time-column are for edge lists, "
            f"but {text.name} is {format}; leave them out"
        )
    else:
        requests = _READERS[format](text)
    if not requests.labels and requests.rules is None:
        expected = "; expected two vertex labels on each line" if format == "edges" else ""
        raise InputError(f"{text.name} holds no edges{expected}")
    if text.guessed:
        requests.notes.append(
            f"the file is not UTF-8, so it was read as {text.encoding}; the encoding decides how "
            "labels sort, so pass --encoding if it is another"
        )
    return requests


def _start(text: Text, comment: tuple[str, ...]) -> str:
    """The first lines that are neither blank nor comments, cut to size."""
    lines = (line[:_START].strip() for line in text.lines())
    content = (line for line in lines if line and not line.startswith(comment))
    return "\n".join(islice(content, 100))[:_START]


def _declared_format(text: Text) -> str | None:
    if re.search(r"(?im)(\A%*|^%%) *matrix *market", _start(text, ())):
        return "mtx"
    start = _start(text, ("%", "#", "//", "/*", "```"))
    for format, signature in _SIGNATURES.items():
        if re.match(signature, start, re.IGNORECASE):
            return format
    if unsupported := text_format(start, text.suffix):
        raise InputError(
            f"{text.name} is {unsupported}; partlab does not read this format, so export the graph "
            "with one edge on each row, or as GraphML"
        )
    # DIMACS comments begin with c, as do many labels.
    lines = (line[:_START].split() for line in islice(text.lines(), 100_000))
    words = next((row for row in lines if row and row[0][0] not in "cC%#`"), [])
    if len(words) >= 4 and words[0] in "pP" and words[1].lower() in _DIMACS_PROBLEMS:
        return "dimacs"
    return _SUFFIXES.get(text.suffix)


def _metis_or_edges(text: Text) -> str:
    """METIS has no signature, but an edge list all but never satisfies its counts and symmetry."""
    if not re.match(r"[0-9]+([ \t]+[0-9]+){1,3}(\n|$)", _start(text, ("%", "#"))):
        return "metis" if text.suffix in (".graph", ".metis") else "edges"
    if konect_header(text):
        return "edges"
    if text.suffix in (".graph", ".metis"):
        return "metis"
    try:
        # A file that only lacks rows is METIS too, and its reader will say so.
        if not read_metis(text, whole=False).lines:
            return "edges"
    except InputError:
        return "edges"
    if len({len(words) for _, words in islice(words_by_line(text, ("%", "#")), 1000)}) > 1:
        return "metis"
    raise InputError(
        f"{text.name} is valid both as METIS and as an edge list; "
        "pass --format metis or --format edges"
    )
