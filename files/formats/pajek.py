"""The reader of Pajek networks.

networkx's reader would give wrong graphs: it merges vertices that share a name, drops most of
an *Arcslist, and makes a vertex of a second heading such as "*Edges 14".
"""

import re

from ..labels import as_whole
from ..requests import Requests
from ..text import Text
from .graphs import DeclaredGraph, integers, words_by_line

_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_EXTRAS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
_COMMENT = ("%", "#", "/*")


def read_pajek(text: Text) -> Requests:
    rows = words_by_line(text, _COMMENT)
    line, words = next((row for row in rows if row[1][0].lower() != "*network"), (1, [""]))
    counts = words[1:3] if words[0].lower() == "*vertices" else []
    vertices, *first_mode = integers(text, line, counts, 1, "'*Vertices N'")
    graph = DeclaredGraph(text, "pajek", line, vertices)
    names: dict[int, int | None] = {}
    section, heading, declared, found = "*vertices", line, 0, 0

    def close() -> None:
        if found < declared:
            graph.expect(declared, found, "rows", heading)

    for line, words in rows:
        if words[0].startswith("*"):
            close()
            section, heading, found = words[0].lower(), line, 0
            if section in _EXTRAS:  # a project file goes on to describe the vertices
                if any(later[0].lower() in _SECTIONS for _, later in rows):
                    raise text.error(line, "another network follows; save each on its own")
                graph.requests.notes.append(f"left out the {words[0]} from line {line:,} on")
                declared = 0
                break
            if section not in _SECTIONS:
                known = "*Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix"
                raise text.error(line, f"expected {known} of one network; got {words[0][:40]!r}")
            declared = int(words[1]) if re.fullmatch(r"[0-9]{1,18}", "".join(words[1:])) else 0
            if section == "*matrix":
                declared = first_mode[0] if first_mode else vertices
            continue
        found += 1
        if section == "*vertices":
            (vertex,) = integers(text, line, words[:1], 1, "a vertex number and its name")
            graph.check(line, vertex)
            names[vertex] = _number_in(words[1]) if len(words) > 1 else None
        elif section == "*matrix":
            _add_matrix_row(graph, line, found, words, first_mode[0] if first_mode else 0)
        else:
            ends = words if section.endswith("list") else words[:2]
            u, *others = integers(text, line, ends, 1 + (ends is not words), "vertex numbers")
            for v in others:
                graph.add(line, u, v)
    close()
    if section == "*vertices":
        raise text.error(line, "this Pajek file ends before its edges; fetch the whole file")
    # Pajek lets a file list only some vertices, but one that never comes near its count is cut.
    if names and max(max(names), max(graph.requests.ends, default=0) + 1) < vertices:
        graph.expect(vertices, len(names), "vertices")

    requests = graph.done()
    requests.notes.insert(0, "read Pajek edges and arcs, in the order of the file")
    numbers = [names[vertex] for vertex in sorted(names)]
    if len(set(numbers) - {None}) == vertices and numbers != requests.labels:
        requests.labels = numbers  # as networkx writes a graph of numbers
        requests.number_if_counted(numbers)
        requests.notes.append("took the vertices' names as their labels, since all are numbers")
    return requests


def _number_in(word: str) -> int | None:
    return None if word.count('"') == 1 else as_whole(word.strip('"'))


def _add_matrix_row(
    graph: DeclaredGraph, line: int, row: int, words: list[str], offset: int
) -> None:
    """With two modes, the columns are the vertices of the second."""
    width = graph.vertices - offset
    try:
        values = list(map(float, words))
    except ValueError:
        values = []
    if len(values) != width:
        raise graph.text.error(line, f"expected a matrix row of {width:,} numbers")
    for column, value in enumerate(values, offset + 1):
        if value:
            graph.add(line, row, column)
