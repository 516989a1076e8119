"""Containers whose order is an accident: sets, graphs and the files that graphs write."""

import os
import subprocess
import sys
from collections import UserDict
from collections.abc import KeysView
from datetime import UTC, date, datetime, timedelta
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from partlab import InputError, optimum, replay

EDGES = [(3, 4), (2, 7), (7, 5), (1, 4)]
WRITERS = {"gml": nx.write_gml, "graphml": nx.write_graphml, "gexf": nx.write_gexf}
PLAY_SETS = """
import partlab
names = [(f"h{i}", f"h{(5 * i + 3) % 16}") for i in range(16)]
mixed = [*names, (1, "1"), ("1", 2.5), ((0, "x"), 1), (b"y", (0, 1)), (True, "h1"), (1.0, "h2")]
groups = [(frozenset([u, "m", "z"]), frozenset([v, "m", "z"])) for u, v in names]
nested = [((0, u), (0, v)) for u, v in groups]
for edges in names, mixed, groups, nested:
    sets = list(map(frozenset, edges))
    for source in set(edges), frozenset(edges), iter(set(edges)), set(sets), sets, map(set, edges):
        result = partlab.replay("greedy", source, 2, 16)
        print(list(result.trace.steps()))
"""


def game(source, **options):
    return list(replay("greedy", source, 2, 4, **options).trace.steps())


def timed(times=range(4), kind=nx.MultiDiGraph, name="time"):
    graph = kind()
    graph.add_nodes_from(range(8))
    graph.add_edges_from((u, v, {name: time}) for (u, v), time in zip(EDGES, times, strict=True))
    return graph


def test_a_set_gives_one_game_whatever_the_hash_seed():
    def run(seed):
        env = os.environ | {"PYTHONHASHSEED": str(seed)}
        return subprocess.check_output([sys.executable, "-c", PLAY_SETS], env=env, text=True)

    first = run(0)
    assert len(first.splitlines()) == 24
    assert run(1) == run(2) == first


@pytest.mark.parametrize(
    "make", [set, frozenset, lambda e: iter(set(e)), lambda e: KeysView(set(e))]
)
def test_a_set_is_played_sorted_with_a_note(make, notes):
    assert game(make(EDGES)) == game(sorted(EDGES)) != game(EDGES)
    assert "the order of a set is an accident" in notes(make(EDGES))


def test_edges_that_are_sets(notes):
    edges = [(8, 1), (2, 9)]
    sets = list(map(frozenset, edges))

    def played(source):
        return list(replay("greedy", source, 2, 8).trace.edges())

    assert played(set(sets)) == [(1, 8), (2, 9)]
    assert played(sets) == list(map(tuple, sets))
    assert "the order of its ends is an accident" in notes(sets)


def test_ordered_containers_keep_their_order_and_get_no_note(notes):
    keyed = dict.fromkeys(EDGES)
    for source in EDGES, tuple(EDGES), keyed, keyed.keys(), UserDict(keyed).keys(), np.array(EDGES):
        assert game(source) == game(EDGES)
        assert "accident" not in notes(source)


def test_labels_without_a_printed_form_get_a_warning(notes):
    assert "give their class a __repr__" in notes({(object(), object())})
    assert "warning" not in notes({("a", date(2024, 1, 1))})


def test_a_graph_is_played_in_its_order_with_a_note(notes):
    graph = nx.MultiGraph()
    graph.add_edges_from((u, v, {"time": time}) for time, (u, v) in enumerate(EDGES))
    for source in graph, graph.edges, graph.edges(), graph.edges(data=True):
        assert replay("greedy", source, 2, 4).ratio == 5
        assert "their order is an accident" in notes(source)
    for by in True, "time":
        assert replay("greedy", graph, 2, 4, sort_by_time=by).ratio == 4
    assert replay("greedy", EDGES, 2, 4).ratio == 4
    assert "the order of its ends is an accident" in notes(graph, sort_by_time=True)


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
def test_every_form_of_a_graph_sorts_by_time(kind, notes):
    graph = timed(kind=kind)
    assert game(graph) != game(EDGES)
    for source in graph, graph.edges, graph.in_edges, graph.edges(data=True):
        assert game(source, sort_by_time=True) == game(EDGES)
        assert "accident" not in notes(source, sort_by_time=True)
    assert game(list(graph.edges(data=True)), sort_by_time=True) == game(EDGES)
    assert game(timed(name="round"), sort_by_time="round") == game(EDGES)
    assert optimum(nx.empty_graph(4), sort_by_time=True).upper == 0


@pytest.mark.parametrize(
    "times",
    [
        [-1, 0.5, Fraction(2, 3), np.int64(10)],
        [2**62 + i for i in range(4)],
        ["8", "9", "10", "11"],
        ["31 Jan 2024", "1 Feb 2024", "2 Feb 2024", "1 Apr 2024"],
        [datetime(2024, 1, 1, hour, tzinfo=UTC) for hour in range(4)],
        [timedelta(days=day) for day in range(8, 12)],
        np.arange(4).astype("datetime64[ns]"),
    ],
)
def test_kinds_of_time(times):
    assert game(timed(times), sort_by_time=True) == game(EDGES)


def test_ties_keep_the_order_of_the_graph():
    assert game(timed([0] * 4), sort_by_time=True) == game(timed())


@pytest.mark.parametrize(
    ("source", "by", "message"),
    [
        (timed(), "when", "no edge attribute 'when'.*: 'time'"),
        (timed(name="round"), True, "no time.*sort_by_time=.*: 'round'"),
        ([(0, 1, {"time": 1, "date": 2})], True, "several times.*'time', 'date'"),
        (timed().edges(), True, r"edges\(data=True\)"),
        (set(EDGES), True, "found no time"),
        ([(0, 1, {"time": 1}), (2, 3)], True, r"\(2, 3\): this edge has no 'time'"),
        (timed([0, 1, None, 3]), True, r"\(7, 5\): this edge has no 'time'"),
        (timed([0, 1, float("nan"), 3]), True, r"\(7, 5\): cannot sort by nan"),
        (timed([0, 1, "soon", 3]), True, r"\(7, 5\): cannot sort by 'soon'"),
        (timed(["0", "1", 2, "3"]), True, r"\(7, 5\): cannot sort by 2"),
        (timed([0, 1, date(2024, 1, 1), 3]), True, "cannot sort by datetime.date"),
        (timed([1j, 2j, 3j, 4j]), True, "cannot sort by 4j"),
        (timed([[0, 5], [1], [2], [3]]), True, r"cannot sort by \[3\]"),
        (timed([{1}, {2}, {3}, set()]), True, "cannot sort by"),
    ],
)
def test_times_that_are_missing_or_have_no_order(source, by, message):
    with pytest.raises(InputError, match=message):
        game(source, sort_by_time=by)


@pytest.mark.parametrize("format", WRITERS)
def test_a_file_that_a_graph_wrote(tmp_path, notes, format):
    path = tmp_path / f"calls.{format}"
    WRITERS[format](timed([8, 9, 10, 11]), path)
    assert game(path) == game(timed())
    assert "node by node" in notes(path)
    assert game(path, sort_by_time=True) == game(EDGES)
    assert "node by node" not in notes(path, sort_by_time=True)
    WRITERS[format](timed(name="round"), path)
    assert game(path, sort_by_time="round") == game(EDGES)
    with pytest.raises(InputError, match=r"found no time.*--time-column.*'round'"):
        game(path, sort_by_time=True)


def test_a_file_in_an_order_of_its_own_gets_no_note(save, notes):
    nodes = "".join(f"node [ id {v} ]\n" for v in range(8))
    edges = "".join(f"edge [ source {u} target {v} ]\n" for u, v in EDGES)
    path = save(f"graph [\n{nodes}{edges}]\n", "calls.gml")
    assert game(path) == game(EDGES)
    assert "accident" not in notes(path)
