"""Readers of the formats that declare their vertices 1 … n: Matrix Market, METIS and DIMACS."""

from collections.abc import Iterator
from itertools import islice

from ...game.limits import MAX_VERTICES
from ...support.errors import InputError
from ..requests import Requests
from ..tables.rows import Row
from ..text import Text


def words_by_line(text: Text, comment: tuple[str, ...], blank: bool = False) -> Iterator[Row]:
    for number, line in enumerate(text.lines(), 1):
        words = line.split()
        if not words[0].startswith(comment) if words else blank:
            yield number, words


def integers(text: Text, line: int, words: list[str], least: int, expected: str) -> list[int]:
    if len(words) < least or not all(w.isascii() and w.isdigit() and len(w) < 20 for w in words):
        raise text.error(line, f"expected {expected}, but found {' '.join(words)[:80]!r}")
    return list(map(int, words))


class DeclaredGraph:
    def __init__(self, text: Text, format: str, line: int, vertices: int) -> None:
        if vertices > MAX_VERTICES:
            raise text.error(line, f"{vertices:,} vertices are past the limit of {MAX_VERTICES:,}")
        self.text = text
        self.header_line = line
        self.vertices = vertices
        self.requests = Requests(text.name, format)

    def check(self, line: int, vertex: int) -> None:
        if not 1 <= vertex <= self.vertices:
            raise self.text.error(
                line,
                f"vertex {vertex} is outside 1 to {self.vertices}, "
                f"the range that line {self.header_line} declares",
            )

    def add(self, line: int, u: int, v: int) -> None:
        self.check(line, u)
        self.check(line, v)
        self.requests.ends.extend((u - 1, v - 1))
        self.requests.lines.append(line)

    def expect(self, declared: int, found: int, noun: str, line: int = 0) -> None:
        if declared != found:
            raise self.text.error(
                line or self.header_line,
                f"this line declares {declared:,} {noun}, but the file holds {found:,}; "
                "fetch the whole file, or correct the count",
            )

    def done(self) -> Requests:
        self.requests.labels = list(range(1, self.vertices + 1))
        self.requests.numbers = range(self.vertices)
        return self.requests


def read_matrix_market(text: Text) -> Requests:
    text.check_line_lengths()
    line, banner = next(words_by_line(text, ()), (1, []))
    if "array" in map(str.lower, banner):
        raise text.error(line, "this matrix is dense; save it in coordinate (sparse) format")
    rows = words_by_line(text, ("%", "#"))
    line, words = next(rows, (line, []))
    height, width, entries, *_ = integers(text, line, words, 3, "rows, columns and entries")
    if height != width:
        raise text.error(line, f"a {height} × {width} matrix is no graph; it must be square")
    graph = DeclaredGraph(text, "mtx", line, height)
    diagonal = 0
    for line, words in rows:
        u, v = integers(text, line, words[:2], 2, "a row and a column")
        if u == v:
            graph.check(line, u)
            diagonal += 1
        else:
            graph.add(line, u, v)
    graph.expect(entries, len(graph.requests.lines) + diagonal, "entries")
    graph.requests.notes.append(
        f"read Matrix Market rows and columns; left out {diagonal:,} diagonal entries"
    )
    return graph.done()


def read_dimacs(text: Text) -> Requests:
    text.check_line_lengths()
    rows = words_by_line(text, ("c", "C", "%", "#"))
    line, words = next(rows, (1, []))
    counts = words[2:4] if words[:1] in (["p"], ["P"]) else words[:0]
    if len(counts) < 2 or words[1].lower() == "cnf":
        raise text.error(line, "expected a graph's problem line, such as 'p edge VERTICES EDGES'")
    vertices, edges = integers(text, line, counts, 2, "the numbers of vertices and edges")
    graph = DeclaredGraph(text, "dimacs", line, vertices)
    for line, words in rows:
        kind = words[0].lower()
        if kind not in ("n", "v", "d", "x"):  # these describe vertices
            ends = words[1:3] if kind in ("e", "a") else words[:2]
            graph.add(line, *integers(text, line, ends, 2, "an edge such as 'e 1 2'"))
    found = len(graph.requests.lines)
    # Published files disagree on whether an edge counts once or in both directions.
    ends_read = graph.requests.ends
    arcs = set(zip(ends_read[::2], ends_read[1::2], strict=True)) if found == 2 * edges else set()
    if not arcs or any((v, u) not in arcs for u, v in arcs):
        graph.expect(edges, found, "edges")
    graph.requests.notes.append("read DIMACS edge lines")
    return graph.done()


def read_metis(text: Text, whole: bool = True) -> Requests:
    """Without `whole`, rows may be missing, and the vertices are not listed."""
    rows = words_by_line(text, ("%", "#"), blank=True)  # a blank line is an isolated vertex
    line, words = next((row for row in rows if row[1]), (1, []))
    expected = "a METIS header 'VERTICES EDGES' (for an edge list, pass --format edges)"
    vertices, edges, *options = integers(text, line, words, 2, expected)
    flags = f"{options[0] if options else 0:03}"
    if len(options) > 2 or len(flags) > 3 or flags.strip("01"):
        raise text.error(line, f"expected {expected}, but found {' '.join(words)[:80]!r}")
    weights = max(1, options[1]) if len(options) > 1 else 1
    skip = int(flags[0]) + int(flags[1]) * weights
    stride = 1 + int(flags[2])

    graph = DeclaredGraph(text, "metis", line, vertices)
    unmatched: dict[tuple[int, int], int] = {}
    u = 0
    try:
        for u, (line, words) in enumerate(rows, 1):
            if u > vertices and words:
                raise text.error(line, f"the header declares only {vertices} vertices")
            if len(words[skip:]) % stride:
                raise text.error(line, "a neighbour lacks its edge weight")
            for v in integers(text, line, words[skip::stride], 0, "vertex numbers"):
                graph.check(line, v)
                if u < v and (u, v) not in unmatched:
                    graph.add(line, u, v)
                    unmatched[u, v] = line
                elif unmatched.pop((v, u), None) is None:
                    raise text.error(line, f"vertex {u} lists {v} more often than {v} lists {u}")
        # An empty last row leaves no trace if the writer puts line ends only between rows.
        if whole and u < vertices - 1:
            graph.expect(vertices, u, "rows (a vertex without edges has an empty one)")
        for (a, b), line in unmatched.items():
            raise text.error(line, f"vertex {a} lists {b}, but {b} does not list {a}")
        graph.expect(edges, len(graph.requests.lines), "edges")
    except InputError as error:
        # That advice would turn a damaged METIS file into a wrong number.
        widths = {len(words) for _, words in islice(words_by_line(text, ("%", "#")), 1, 1000)}
        hint = "; for an edge list, pass --format edges" if len(widths) == 1 else ""
        raise InputError(f"{error} (read as METIS{hint})") from None
    if not whole:
        return graph.requests
    graph.requests.notes.append("read METIS adjacency lists, each edge at its first mention")
    return graph.done()
