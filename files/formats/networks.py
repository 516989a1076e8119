"""Readers of GML, GraphML and GEXF, built on networkx.

A networkx graph forgets the order of its edges, which decides an online game. So each reader
here notes the edges as networkx meets them. A file that a graph wrote has lost it already.
"""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import Any
from xml.etree import ElementTree

from ...support.errors import InputError
from ..labels import as_whole
from ..requests import Requests
from ..text import Text
from ..times import Times

Edge = tuple[int, str, str]
_GML_MARKS = re.compile(r'"[^"]*"|#.*|\n|\b(graph|edge)\s*\[|\b_+(?=[A-Za-z])')


def read_gml(text: Text) -> Requests:
    import networkx as nx

    line = 1

    def prepare(match: re.Match[str]) -> str:
        nonlocal line
        found, start = match[0], line
        line += found.count("\n")
        if match[1] == "graph":  # keep repeated edges, and which end comes first
            return f"{found} directed 1 multigraph 1 "
        if match[1] == "edge":
            return f"{found} partlab_offset {match.start()} partlab_line {start} "
        if found[0] == '"':  # networkx stumbles over strings of several lines
            return found.replace("\n", " ") + "\n" * (line - start)
        if found[0] == "_":  # and over graph-tool's keys
            return "x_"
        return found if found == "\n" else ""

    with _refusing(text, "GML"):
        graph = nx.parse_gml(_GML_MARKS.sub(prepare, "".join(text.lines())).split("\n"), label=None)
        edges = sorted(graph.edges(data=True), key=lambda edge: edge[2]["partlab_offset"])
    names = {node: str(label) for node, label in graph.nodes(data="label") if label is not None}
    named = len(set(names.values())) == len(graph)
    names = names if named else {node: str(node) for node in graph}
    listed = [(data["partlab_line"], names[u], names[v]) for u, v, data in edges]
    requests = _requests(Requests(text.name, "gml"), list(names.values()), listed)
    requests.attributes = lambda: (
        {key: value for key, value in data.items() if not key.startswith("partlab_")}
        for _, _, data in edges
    )
    by = "label" if named else "id"
    requests.notes.append(f"read GML edges in the order of the file, and named nodes by {by}")
    return requests


def read_graphml(text: Text) -> Requests:
    from networkx.readwrite.graphml import GraphMLReader

    return _read_xml(text, "GraphML", GraphMLReader, {}, {})[0]


def read_gexf(text: Text) -> Requests:
    from networkx.readwrite.gexf import GEXFReader

    requests, edges = _read_xml(text, "GEXF", GEXFReader)
    for key in "timestamp", "start":
        if any(key in edge.attrib for edge in edges):
            cells = [(number, edge.get(key, "")) for number, edge in enumerate(edges, 1)]
            requests.times = Times(f"the edges' {key}", cells.__iter__)
    return requests


def _read_xml(
    text: Text, name: str, base: Any, *keys: Any
) -> tuple[Requests, list[ElementTree.Element]]:
    edges: list[ElementTree.Element] = []

    class Reader(base):  # type: ignore[misc]
        """Attributes mean nothing to the game, so a flaw in one need not cost the file."""

        def add_edge(self, graph: Any, element: ElementTree.Element, keys: Any) -> None:
            edges.append(element)

        def nothing(self, *_: Any) -> dict[str, Any]:
            return {}

        decode_data_elements = decode_attr_elements = nothing
        add_start_end = add_spells = add_viz = nothing

    source = "".join(text.lines()).lstrip()
    with _refusing(text, name):
        if "<!ENTITY" in source:
            raise ValueError("it defines XML entities, which may expand without limit")
        root = ElementTree.fromstring(source)
        graphs = root.findall("{*}graph")
        if len(graphs) != 1:
            raise ValueError(f"it holds {len(graphs)} graphs, not one")
        titles = _attribute_names(root)
        for declaration in graphs[0].findall("{*}attributes"):
            graphs[0].remove(declaration)
        reader = Reader()
        # Writers spell the namespace in more ways than networkx knows.
        reader.NS_GRAPHML = reader.NS_GEXF = graphs[0].tag.rpartition("}")[0].lstrip("{")
        nodes = list(reader.make_graph(graphs[0], *keys))
        # networkx passes over most nested graphs in silence.
        for tag, count in ("node", len(nodes)), ("edge", len(edges)):
            elements = graphs[0].findall(f".//{{{reader.NS_GEXF}}}{tag}")
            if len(elements) != count:
                raise ValueError(f"its {tag}s are nested, or share an id")
            for key in ("id",) if tag == "node" else ("source", "target"):
                if any(key not in element.attrib for element in elements):
                    raise ValueError(f"one of its {tag}s has no {key}")
    listed = [(i, e.attrib["source"], e.attrib["target"]) for i, e in enumerate(elements, 1)]
    requests = _requests(Requests(text.name, name.lower(), unit="edge"), nodes, listed)
    requests.notes.append(f"read {name} edges in the order of the file, and named nodes by id")
    requests.attributes = lambda: (_attributes(element, titles) for element in elements)
    return requests, elements


def _attribute_names(root: ElementTree.Element) -> dict[str | None, str | None]:
    """The names of the edges' attributes by their ids, as GraphML or GEXF declares them."""
    declared = [*root.findall("{*}key"), *root.findall("*/{*}attributes[@class='edge']/*")]
    return {key.get("id"): key.get("attr.name") or key.get("title") for key in declared}


def _attributes(edge: ElementTree.Element, names: dict[str | None, str | None]) -> dict[Any, Any]:
    values = [(data.get("key"), data.text) for data in edge.findall("{*}data")]
    values += [(data.get("for"), data.get("value")) for data in edge.findall("{*}attvalues/*")]
    own = {key: edge.get(key) for key in ("timestamp", "start", "end") if key in edge.attrib}
    return own | {names.get(key) or key: value and value.strip() for key, value in values}


@contextmanager
def _refusing(text: Text, name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about attributes and ports
            yield
    except MemoryError:
        raise
    except Exception as error:  # networkx's readers raise whatever bad input leads them to
        raise InputError(
            f"{text.name} cannot be read as {name}: {str(error)[:200]}; "
            "fetch or export it again, or export its edges as CSV"
        ) from None


def _requests(requests: Requests, nodes: list[str], edges: list[Edge]) -> Requests:
    requests.labels = nodes
    requests.collect(edges)
    if nodes and len(requests.labels) > len(nodes):
        where = requests.where(requests.ends.index(len(nodes)) // 2)
        unknown = requests.labels[len(nodes)][:80]
        raise InputError(f"{where}: there is no node {unknown!r}; add it, or correct the edge")
    if len(edges) > 1 and all(u <= v for u, v in pairwise(requests.ends[::2])):
        requests.order_note = (
            "the file lists its edges node by node, as networkx writes them, so their order may "
            "be an accident; if the edges have times, --sort-by-time plays them in that order"
        )
    # n0, n1, … n10 are a writer's numbering, which sorting as text would scramble.
    stems = [label.rstrip("0123456789") for label in requests.labels]
    if len(set(stems)) == 1:
        numbers = [as_whole(label[len(stems[0]) :]) for label in requests.labels]
        requests.number_if_counted(numbers)
    return requests
