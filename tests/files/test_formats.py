"""A format's own rules beat a guess."""

import bz2
import gzip
import io
import lzma
import pickle
import tarfile
import tracemalloc
import zipfile

import networkx as nx
import numpy as np
import pytest

from partlab import InputError, optimum, replay


@pytest.fixture
def edges(inputs):
    return [tuple(map(int, row.split())) for row in (inputs / "plain.txt").read_text().splitlines()]


def each(pattern, edges, start=0):
    return "".join(pattern.format(u + start, v + start) for u, v in edges)


def nodes(pattern, start=0):
    return "".join(pattern.format(v + start, v) for v in range(16))


def test_the_reference(inputs, is_reference):
    found = optimum(inputs / "plain.txt")
    assert (found.input.vertices, found.input.requests, found.upper) == (16, 14, 9)
    assert is_reference(inputs / "pajek.net")
    assert not is_reference(inputs / "pandas_header.csv")


@pytest.mark.parametrize("servers", [2, 3])
def test_matrix_market_counts_from_one_on_any_board(inputs, servers):
    assert optimum(inputs / "one_based.mtx", servers, 4).upper == 0


def graphml(nodes, edges, namespace=' xmlns="http://graphml.graphdrawing.org/xmlns"'):
    return f'<?xml version="1.0"?>\n<graphml{namespace}><graph>{nodes}{edges}</graph></graphml>'


def gexf(nodes, edges, namespace="http://gexf.net/1.3"):
    graph = f"<graph><nodes>{nodes}</nodes><edges>{edges}</edges></graph>"
    return f'<gexf xmlns="{namespace}">{graph}</gexf>'


NODE, EDGE = '<node id="{}"/>', '<edge source="{}" target="{}"/>'
GML_EDGE = "edge [ source {} target {} ]\n"
WRITERS = {
    "mtx": lambda e: (
        "%%MatrixMarket matrix coordinate pattern general\n16 16 14\n" + each("{} {}\n", e, 1)
    ),
    "dimacs": lambda e: "p edge 16 14\n" + each("e {} {}\n", e, 1),
    "konect": lambda e: "% sym unweighted\n% 14 16 16\n" + each("{}\t{}\n", e, 1),
    "konect, signed": lambda e: "% asym signed\n" + each("{} {} -1 7\n", e, 1),
    "pajek without names": lambda e: "*Vertices 16\n*Arcs\n*Edges\n" + each("{} {} 1.0\n", e, 1),
    "pajek with equal names": lambda e: (
        "% made up\n*Network x\n*vertices 16\n"
        + nodes('{} "O\'Hara 2" 0.1 0.2\n', 1)
        + f'*Arcs :1 "calls"\n{each("{} {} ", e[:1], 1)}\n\n*Edges 13\n'
        + each("{} {}\n", e[1:], 1)
        + "*Partition x\n*Vertices 16\n1\n"
    ),
    "pajek lists": lambda e: "*Vertices 16\n*Edgeslist\n3\n" + each("{} {}\n", e, 1),
    "gml by id": lambda e: (
        'Creator "a\nb"\ngraph\n[ # edge [\n'
        + nodes('node [ id {} label "edge [" _pos 1 ]\n', 1)
        + each(GML_EDGE, e, 1)
        + "]"
    ),
    "gml by label": lambda e: (
        "graph [ directed 0 "
        + nodes('node [ id {} label "s{}" ]', 50)
        + each(GML_EDGE, e, 50)
        + "]"
    ),
    "graphml": lambda e: graphml(nodes(NODE), each(EDGE, e)),
    "graphml as igraph writes": lambda e: graphml(
        nodes('<node id="n{}"><data key="undeclared">x</data></node>'),
        each('<edge id="e" source="n{}" target="n{}" directed="true"/>', e),
        namespace="",
    ),
    "gexf": lambda e: gexf(nodes(NODE, 1), each(EDGE, e, 1)),
    "gexf 1.2": lambda e: gexf(nodes(NODE), each(EDGE, e), "http://www.gexf.net/1.2draft"),
}


@pytest.mark.parametrize("sizes", [(4, 4), (5, 4), (2, 11)])
@pytest.mark.parametrize("writer", WRITERS)
def test_every_format_gives_the_same_game_in_the_order_of_the_file(
    save, edges, is_reference, writer, sizes
):
    assert is_reference(save(WRITERS[writer](edges), "graph.txt"), *sizes)


@pytest.mark.parametrize("format", ["pajek", "gml", "graphml", "gexf"])
def test_what_networkx_writes(tmp_path, edges, format):
    graph = nx.MultiGraph([*edges, edges[0]])  # its nodes are not in the order of their numbers
    graph.add_node(16)
    getattr(nx, f"write_{format}")(graph, path := tmp_path / "graph")
    found, clean = replay("greedy", path), replay("greedy", graph)
    assert list(found.trace.steps()) == list(clean.trace.steps())
    assert (found.input.format, found.input.vertices, found.input.requests) == (format, 17, 15)
    assert "order of the file" in found.input.notes[0]


def test_pajek_lists_and_matrices(save):
    def played(content):
        return list(replay("greedy", save(content), 1, 5).trace.edges())

    assert played("*Vertices 4\n*Arcslist\n1 2 4\n3 1\n") == [(0, 1), (0, 3), (2, 0)]
    assert played("*Vertices 3\n*Matrix\n0 0 1.5\n0 0 0\n0 2 0\n") == [(0, 2), (2, 1)]
    assert played("*Vertices 3 1\n*Matrix\n0 1\n") == [(0, 2)]


def test_konect(inputs, save, notes):
    read = optimum(inputs / "out.konect_weights").input
    assert (read.vertices, read.requests, read.columns) == (12, 6, (1, 2))
    assert optimum(inputs / "out.konect_dynamic").input.requests == 5
    assert "2 rows, the first on line 4" in notes(inputs / "out.konect_dynamic")
    assert "removes an edge" in notes(inputs / "out.konect_dynamic")
    assert "declares 9 rows" in notes(save("% sym positive\n% 9 2 2\n1 2\n"))
    two_sides = save("% bip unweighted\n1 1\n2 1\n2 2\n")
    assert list(replay("greedy", two_sides, 1, 4).trace.edges()) == [(0, 2), (1, 2), (1, 3)]
    assert "warning" in notes(two_sides, columns="1,2")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("cut_short.graph", None),
        ("g.txt", "9000000 2\n2\n1 3\n2\n"),
        ("g.mtx", "%%MatrixMarket matrix coordinate real general\n9000000 9000000 9000000\n1 2\n"),
        ("g.col", "p edge 9000000 9000000\ne 1 2\n"),
        ("g.net", '*Vertices 9000000\n1 "a"\n2 "b"\n*Edges\n1 2\n'),
        ("g.net", "*Vertices 9000000\n*Edges 9000000\n1 2\n"),
        ("g.net", "*Vertices 9000000\n*Matrix\n"),
    ],
)
def test_a_short_file_is_refused_before_its_vertices_are_allocated(inputs, save, name, content):
    path = save(content, name) if content else inputs / name
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="declares 9,000,000") as refusal:
            optimum(path)
        assert tracemalloc.get_traced_memory()[1] < 9_000_000
    finally:
        tracemalloc.stop()
    assert "--format edges" not in str(refusal.value)


def zipped(files):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return data.getvalue()


PACKERS = {
    "gz": gzip.compress,
    "bz2": bz2.compress,
    "xz": lzma.compress,
    "zip": lambda data: zipped({"g/": "", "g/x.graph": data, "__MACOSX/g/._x.graph": "?"}),
}


@pytest.mark.parametrize("kind", PACKERS)
def test_archives_of_one_file(inputs, save, is_reference, kind, monkeypatch):
    pack = PACKERS[kind]
    assert is_reference(save(pack((inputs / "pajek.net").read_bytes()), "unmarked"))
    # Only the inner name tells that this is METIS.
    assert optimum(save(pack(b"3 3\n2 3\n1 3\n1 2\n"), f"x.graph.{kind}")).input.format == "metis"
    with pytest.raises(InputError, match="damaged or incomplete"):
        optimum(save(pack(b"0 1\n" * 999)[:-12]))
    monkeypatch.setattr("partlab.files.compression.MAX_FILE_BYTES", 1000)
    with pytest.raises(InputError, match="limit"):
        optimum(save(pack(b"0 1\n" * 999)))


def written(write):
    write(data := io.BytesIO())
    return data.getvalue()


def tarred(file):
    with tarfile.open(fileobj=file, mode="w") as archive:
        archive.addfile(tarfile.TarInfo("out.x"))


REFUSED = [
    ("hMETIS", "g.hgr.gz", gzip.compress(b"4 8\n1 2\n3 4\n6 7\n2 8\n")),
    ("Graphviz DOT", "g", "// made up\nstrict digraph G {\n0 -> 1\n}\n"),
    ("UCINET", "g", "DL n=3\nformat = edgelist1\ndata:\n1 2\n"),
    ("GDF", "g", "nodedef>name VARCHAR,label VARCHAR\na,A\n"),
    ("Trivial Graph", "g.tgf", "1 a\n2 b\n#\n1 2\n"),
    ("adjacency list", "g.adjlist", "0 1\n1 2\n"),
    ("adjacency list", "g", "0 1 2 3\n1 2\n2 3\n3 4\n4 5\n"),
    ("adjacency matrix", "g", "0 1 1 0\n1 0 0 1\n1 0 0 1\n0 1 1 0\n"),
    ("adjacency matrix", "g", ",a,b,c,d\na,0,2,0,0\nb,2,0,3,0\nc,0,3,0,4\nd,0,0,4,0\n"),
    ("CNF", "g", "c x\np cnf 3 1\n1 2 0\n"),
    ("JSON", "g", "[\n [0, 1],\n [1, 2]\n]\n"),
    ("XML", "g", '<?xml version="1.0"?>\n<gxl/>\n'),
    ("Git LFS", "g", "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1\n"),
    ("NumPy", "g", written(lambda file: np.save(file, np.eye(2)))),
    ("pickle", "g", pickle.dumps([(0, 1)])),
    ("tar archive", "g.tar.bz2", bz2.compress(written(tarred))),
    ("Excel", "g.xlsx", zipped({"[Content_Types].xml": "", "xl/workbook.xml": ""})),
    (r"2 files \(a.csv, b.csv\)", "g.zip", zipped({"a.csv": "0,1", "b.csv": "1,2"})),
    ("ends before its edges", "g", '*Vertices 2\n1 "a"\n2 "b"\n'),
    ("line 3: vertex 0 is outside 1 to 2", "g", "*Vertices 2\n*Edges\n0 1\n"),
    ("line 1: expected '.Vertices N'", "g", "```\n*Vertices 2\n*Edges\n1 2\n```\n"),
    ("as GML", "g", "graph [ node [ id 0 ] edge [ source 0"),
    ("as GraphML", "g", graphml(nodes(NODE), "")[:-20]),
    ("2 graphs", "g", graphml("</graph><graph>", "")),
    ("nested", "g", graphml(f'<node id="a"><graph>{nodes(NODE)}</graph></node>', "")),
    ("has no target", "g", graphml(nodes(NODE), '<edge source="0"/>')),
    ("edge 1: there is no node '99'", "g", gexf(nodes(NODE), EDGE.format(0, 99))),
    ("entities", "g", '<!DOCTYPE x [<!ENTITY a "b">]>' + gexf("", "")),
]


@pytest.mark.parametrize(("cause", "name", "content"), REFUSED, ids=[row[0] for row in REFUSED])
def test_what_is_not_read_is_refused_by_name(save, cause, name, content):
    with pytest.raises(InputError, match=cause) as refusal:
        optimum(save(content, name))
    assert "with #" not in str(refusal.value)


def test_a_hypergraph_is_not_taken_for_edges(inputs, save, notes):
    with pytest.raises(InputError, match="hMETIS"):
        optimum(inputs / "hypergraph.hgr")
    assert "hMETIS" in notes(save((inputs / "hypergraph.hgr").read_text()))


@pytest.mark.parametrize(
    ("content", "warned"),
    [
        ("id,name\n0,ann\n1,bo\n2,cy\n", True),
        ("node,community\n0,0\n1,0\n2,1\n3,1\n", True),
        ("0: 1\n1: 0\n", True),
        ("1 ann\n2 bo\n3 cy\n4 di\n", True),
        ("0.5 1.25\n0.75 2.5\n", True),
        ("time,value\n1,5\n2,5\n3,1\n", True),
        ("source,target\nann,bo\ncy,di\ned,flo\ngus,hal\n", False),
        ("0 1\n2 3\n4 5\n6 7\n", False),
        ("name,peer\nann,bo\nbo,cy\nann,cy\ncy,di\n", False),
    ],
)
def test_a_table_that_is_hardly_an_edge_list_is_warned_of(inputs, save, notes, content, warned):
    assert ("warning" in notes(save(content))) == warned
    assert "no label occurs twice, and the header says Id,Label" in notes(
        inputs / "nodes_table.csv"
    )
