import gzip

import networkx as nx
import numpy as np
import pytest
from helpers import DATA, REAL_FILES

from partlab import DoesNotPack, InputError, RuleBroken, optimum, replay, verify
from partlab.files.reading import read_requests

EDGES = [(0, 5), (5, 2), (7, 3), (1, 7), (4, 6), (2, 0), (6, 3), (3, 1)]


def labelled(path, **options):
    requests = read_requests(path, **options)
    labels = [str(requests.labels[index]) for index in requests.ends]
    return list(zip(labels[::2], labels[1::2], strict=True))


def lines(pattern, head=""):
    return head + "".join(
        pattern.format(u=u, v=v, i=i, t=28800 + 20 * i * i) + "\n" for i, (u, v) in enumerate(EDGES)
    )


FORMS = {
    "tabs": lines("{u}\t{v}"),
    "tabs and spaces": lines("{u} {v}\t1 {t}"),
    "aligned": lines("  {u}    {v}  "),
    "arrows": lines("{u} -> {v}"),
    "commas": lines("{u}, {v}"),
    "semicolons, decimal commas": lines("{u};{v};0,5"),
    "spaces, decimal commas": lines("{u} {v} 0,5"),
    "sep line": lines("{u};{v}", "sep=;\n"),
    "quoted": lines('"{u}","{v}"', '"source","target"\n'),
    "comments": lines("{u} {v} # seen twice\n\n% more", "# a graph\n// made up\n"),
    "commented header": lines("{i}\t{u}\t{v}", "# Nodes: 8\n# Hour\tFromNodeId\tToNodeId\n"),
    "unknown header": lines("{u} {v}", "chicken egg\n"),
    "title": lines("{u} {v}", "Traffic of the east rack\n\n"),
    "title and header": lines("{u},{v},", "Export 2024,,\n,,\nsrc,dst,\n"),
    "two-word title": lines("{u} {v}", "My edges\nsource target\n"),
    "time first": lines("{t} {u} {v}"),
    "dates": lines("2024-01-0{i} 10:00,{u},{v}"),
    "constant weight": lines("{u} {v} 1"),
    "pandas index": lines("{i},{u},{v}", ",source,target\n"),
    "pandas index, no names": lines("{i},{u},{v}", ",0,1\n"),
    "pandas index, no header": lines("{i},{u},{v}"),
    "pandas index saved twice": lines("{i},{i},{u},{v}", ",Unnamed: 0,p,q\n"),
    "target first": lines("{v},{u}", "to,from\n"),
    "floats": lines("{u}.0,{v}"),
    "numpy savetxt": lines("{u:.18e} {v:.18e}"),
    "printed tuples": lines("({u}, {v})"),
    "start and end times": lines("{u},{v},{t},{t}", "u,v,start,end\n"),
    "index without a name": lines("{i}  {u}  {v}", "   source  target\n"),
    "padded zeros": lines("0{u} {v}"),
    "networkx": lines("{u} {v} {{'weight': 1, 'color': 'red'}}"),
    "cell over two lines": lines('{u},{v},"a\nb"', "source,target,note\n"),
    "joined files": lines("{u},{v}\n\ufeffsource,target", "\ufeffsource,target\n"),
    "crlf": lines("{u} {v}").replace("\n", "\r\n"),
    "cr": lines("{u} {v}").replace("\n", "\r"),
    "utf-16": lines("{u}\t{v}", "von\tnach\n").encode("utf-16"),
    "utf-16 unmarked": lines("{u} {v}").encode("utf-16-be"),
    "cp1252": lines("{u};{v}", "Länge;Größe\n").encode("cp1252"),
    "gzip": gzip.compress(lines("{u} {v}").encode()),
}


@pytest.mark.parametrize("form", FORMS)
def test_saved_forms_give_the_same_game(save, form):
    found, clean = replay("greedy", save(FORMS[form]), 2, 5), replay("greedy", EDGES, 2, 5)
    assert list(found.trace.steps()) == list(clean.trace.steps())
    assert (found.input.requests, found.input.vertices) == (8, 8)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("u v\nv w\n", [("u", "v"), ("v", "w")]),
        ("a b\nc d\n", [("a", "b"), ("c", "d")]),
        ("node1 node2\nnode3 node4\n", [("node1", "node2"), ("node3", "node4")]),
        ("node1 node2\nann bo\n", [("ann", "bo")]),
        ("ann bo 3\ncy di 4\n", [("ann", "bo"), ("cy", "di")]),
        ("New York,Bonn\nBonn,San José\n", [("New York", "Bonn"), ("Bonn", "San José")]),
        ('"Doe, J",x\nx,"Roe, R"\n', [("Doe, J", "x"), ("x", "Roe, R")]),
        ("0 1 7\n1 2 9\n2 3 8\n", [("0", "1"), ("1", "2"), ("2", "3")]),
        ("hub 1\n1 2\nhub 3\n", [("hub", "1"), ("1", "2"), ("hub", "3")]),
        ("0 1 1\n2 3 1\n", [("0", "1"), ("2", "3")]),
        ("0,1\nann,bo\n", [("ann", "bo")]),
        ("p q 1 100\nq r 1 100\n", [("p", "q"), ("q", "r")]),
        ("src_ip,src_port,dst_ip,dst_port\n1.1.1.1,5,2.2.2.2,5\n", [("1.1.1.1", "2.2.2.2")]),
        ("name,peer\nann,bo\n", [("ann", "bo")]),
        ("u1 7 1700000000\nu2 8 1700000009\n", [("u1", "7"), ("u2", "8")]),
        ("5 6", [("5", "6")]),
    ],
)
def test_labels_and_headers(save, content, expected):
    assert labelled(save(content)) == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("0 1\n2\n3 4\n", "line 2: expected a vertex"),
        ("7\n0 1\n3 4\n", "line 1: expected a vertex"),
        ("0 1\n1 2\n2 3 4\n4 5\n", "line 3: found 3 cells"),
        ('a,b\nb,"c\nc,d\n', "line 2: a quotation mark"),
        ("1 2 3\n2 3 1\n3 1 2\n", "--columns"),
        ("10 20 30\n11 21 31\n", "--columns"),
        ("0 1 1\n0 2 1\n0 3 1\n", "--columns"),
        ("c1 s1 1 2\nc2 s2 2 1\nc3 s1 1 1\n", "--columns"),
        ("ann,bo,\ncy,di,3\ndi,ed,4\n", "line 1: .*--no-header"),
        ("6 5\n0 1\n1 2\n2 3\n3 4\n4 5\n", "numbers of vertices and edges"),
        ("Export 2024\n0 1\n1 2\n", "line 1: .*--no-header"),
        ("", "holds no edges"),
        ("source,target\n", "holds no edges"),
        (b"\x00\x01\x02\x00\x00\x00", "not a text file"),
        (gzip.compress(b"0 1\n" * 99, mtime=0)[:-9], "incomplete gzip"),
        (b"\xef\xbb\xbf0 1\n\xff 2\n", "line 2: this is not valid"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1\n", "line 2: .*holds 1"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 3 1\n", "line 3: vertex 3"),
        ("%%MatrixMarket matrix coordinate real general\n2 3 1\n1 2 1\n", "square"),
        ("%%MatrixMarket matrix array real general\n1 1\n1\n", "dense"),
        ("p edge 3 2\ne 1 2\ne 2 x\n", "line 3: expected an edge"),
        ("p edge 99999999999 0\n", "past the limit"),
        ("3 3\n2 3\n1 3\n1 2\n", "--format metis or --format edges"),
        ('{"format": "partlab-trace", "version": 9}\n', "upgrade"),
        ('{"nodes": []}\n', "not a partlab trace"),
    ],
)
def test_bad_files_name_their_cause(save, content, message):
    with pytest.raises(InputError, match=f"edges.txt.*{message}"):
        replay("greedy", save(content))


def test_options_settle_what_is_ambiguous(save):
    path = save("x,y,z\n1,2,3\n2,3,1\n3,1,2\n")
    expected = [("3", "1"), ("1", "2"), ("2", "3")]
    assert labelled(path, columns="3,1") == labelled(path, columns=["Z", "x"]) == expected
    assert labelled(save("who whom\nann bo\n"), header=True) == [("ann", "bo")]
    assert len(labelled(save("from to\nann bo\n"), header=False)) == 2
    assert labelled(save("я б\n".encode("cp1251")), encoding="cp1251") == [("я", "б")]  # noqa: RUF001
    for columns in "1", "0,1", "1,1", "x,nope":
        with pytest.raises(InputError, match="--columns"):
            labelled(save("x,y\n1,2\n"), columns=columns)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("g.mtx", "%%MatrixMarket matrix coordinate real general\n%\n6 6 3\n1 5 2\n3 3 1\n5 6 1\n"),
        ("g.col", "c a graph\np edge 6 2\ne 1 5\ne 5 6\n"),
        ("g.gr", "p sp 6 2\na 1 5 9\na 5 6 9\n"),
        ("g.graph", "% a graph\n6 2\n5\n\n\n\n1 6\n5\n"),
        ("g.txt", "6 2\n5\n\n\n\n1 6\n5\n"),
        ("g.graph", "6 2 011 2\n7 7 5 9\n7 7\n7 7\n7 7\n7 7 1 9 6 9\n7 7 5 9\n"),
    ],
)
def test_graph_formats_keep_their_isolated_vertices(save, name, content):
    result = replay("greedy", save(content, name))
    assert (result.servers, result.k, result.input.vertices, result.input.requests) == (2, 3, 6, 2)
    assert list(result.trace.edges()) == [(0, 4), (4, 5)]


def test_metis_must_be_symmetric(save):
    with pytest.raises(InputError, match="line 2: vertex 1 lists 2, but 2 does not list 1"):
        replay("greedy", save("2 1\n2\n\n", "g.graph"))


def test_files_past_the_limit_are_refused(save, monkeypatch):
    with (path := save("")).open("wb") as file:
        file.truncate(2**30 + 1)
    with pytest.raises(InputError, match="limit of 1,024 MiB"):
        replay("greedy", path)
    monkeypatch.setattr("partlab.files.compression.MAX_FILE_BYTES", 1000)
    with pytest.raises(InputError, match="limit"):
        replay("greedy", save(gzip.compress(b"0 1\n" * 1000, mtime=0)))


def test_labels_are_numbers_or_else_sorted():
    def labels(edges):
        return replay("greedy", edges, 2, 2).input.labels

    assert labels([(3, 0)]) is None
    assert labels([(10, 9), ("100", -1)]) == (-1, 9, 10, 100)
    assert labels([("10", "9"), ("b", "a")]) == ("10", "9", "a", "b")
    assert labels([("e\u0301", "\u00e9")]) == ("\u00e9", None, None, None)
    with pytest.raises(InputError, match="use -k 3 or -l 3"):
        labels([(1, 2), (3, 4), (5, 1)])


def test_likely_slips_in_labels_are_pointed_out(save):
    assert "'4x' (" in optimum(save("0 1\n1 2\n2 4x\n")).input.notes[-1]
    assert "'ann' and 'Ann'" in optimum(save("ann bo\nbo Ann\n")).input.notes[-1]


def test_placements(save):
    edges = [("a", "c"), ("b", "d")]
    assert optimum(edges, 2, 2).upper == 2
    for placement in (
        {"a": "east", "c": "east", "b": "west", "d": "west"},
        save("label,server\na,0\nb,1\nc,0\nd,1\n", "start.csv"),
        save("vm,location\na,x\nb,y\nc,x\nd,y\n", "named.csv"),
        save(",server_id,vertex\n0,0,a\n1,1,b\n2,0,c\n3,1,d\n", "pandas.csv"),
        save("label,server,remark\na,0,x\nb,1,\nc,0,y\nd,1,z\n", "remarks.csv"),
        save("0\n1\n0\n1\n", "g.part.2"),
    ):
        found = optimum(edges, placement=placement)
        assert (found.upper, found.input.labels) == (0, ("a", "c", "b", "d"))
    orders = [optimum(edges, placement="shuffled", seed=s).input.labels for s in (0, 0, 1, 2, 3)]
    assert orders[0] == orders[1]
    assert len(set(orders)) > 1
    with pytest.raises(InputError, match="no server for vertex 'd'"):
        optimum(edges, placement={"a": 0, "b": 0, "c": 1})
    with pytest.raises(InputError, match="3 vertices on server 0"):
        optimum(edges, 2, 2, placement={"a": 0, "b": 0, "c": 0, "d": 1})


def test_a_slip_in_a_placement_does_not_silently_make_a_server(save):
    edges = [("a", "c"), ("b", "d")]
    with pytest.raises(InputError, match=r"line 3.*'O' is not"):
        optimum(edges, placement=save("a 0\nb 1\nc O\nd 1\n"))
    found = optimum(edges, placement=save("a 0\nb 1\nc 0\nd 1\nAll 2\n"))
    assert "such as 'All', are in no request" in found.input.notes[-1]
    path = save("```\n| vm | server |\n|--|--|\n|a|0|\n|b|1|\n|c|0|\n|d|1|\n|Total|2|\n```\n")
    found = optimum(edges, placement=path)
    assert (found.servers, found.upper) == (2, 0)
    assert "passed over 4 rows, the first on line 1" in found.input.notes[0]
    with pytest.raises(InputError, match="line 1: --strict"):
        optimum(edges, placement=path, strict=True)


def test_strict_names_the_line(save):
    path = save("# pairs\n0 1\n1 0\n3 4\n\n2 5\n0 1\n")
    with pytest.raises(RuleBroken, match=r"edges\.txt, line 6"):
        replay("greedy", path, 2, 3, epsilon=1, strict=True)
    with pytest.raises(DoesNotPack, match=r"edges\.txt, line 6"):
        optimum(path, 2, 3, strict=True)


def test_the_input_is_never_overwritten(save):
    path = save("0 1\n")
    with pytest.raises(InputError, match="overwrite"):
        replay("greedy", path, trace=path)
    assert path.read_text() == "0 1\n"


def test_python_sources():
    graph = nx.Graph(EDGES)
    clean = replay("greedy", list(graph.edges))
    for source in (
        graph,
        graph.edges,
        graph.edges(data=True),
        nx.MultiGraph(graph).edges,
        iter(graph.edges),
        np.array(graph.edges),
    ):
        assert list(replay("greedy", source).trace.steps()) == list(clean.trace.steps())
    assert replay("greedy", clean.trace).cost == clean.cost
    assert replay("greedy", nx.grid_2d_graph(4, 4)).input.labels[:2] == ((0, 0), (0, 1))
    for bad in "ab", (1,), (1, 2, 3), (None, 1), (float("nan"), 1), ([], 1):
        with pytest.raises(InputError, match="pair 2"):
            replay("greedy", [(0, 1), bad])


@pytest.mark.skipif(not DATA.is_dir(), reason="the public data sets are not part of the project")
@pytest.mark.parametrize(("name", "vertices", "requests", "columns"), REAL_FILES)
def test_real_files(tmp_path, name, vertices, requests, columns):
    result = replay("greedy", DATA / name, trace=tmp_path / "t.jsonl")
    read = result.input
    assert (read.vertices, read.requests, read.columns) == (vertices, requests, columns)
    assert (read.undecided, result.opt.exact) == (0, True)
    assert verify(tmp_path / "t.jsonl").lower_established
