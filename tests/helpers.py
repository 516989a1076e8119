"""Brute-force oracles, short enough to be plainly right, and helpers that tests share."""

import subprocess
import sys
from collections import Counter
from itertools import product
from pathlib import Path

import networkx as nx
from hypothesis import strategies as st

from partlab import Algorithm, make_room
from partlab.play.registry import load_adversary, load_algorithm

ROOT = Path(__file__).parent.parent
SAMPLES = ROOT / "tests" / "samples"
PLAYERS = SAMPLES / "players"
DATA = ROOT.parent / "shared" / "data"
ORDER = "support game,checker files,opt algorithms,adversary play experiments api cli"
LEVELS = {name: i for i, names in enumerate(ORDER.split()) for name in names.split(",")}


def make_algorithm(spec):
    return load_algorithm(spec).make()


def make_adversary(spec):
    return load_adversary(spec).make()


def components(n, edges):
    graph = nx.empty_graph(n)
    graph.add_edges_from(edges)
    return [sorted(piece) for piece in nx.connected_components(graph)]


def fewest_moves(pieces, where, servers, capacity):
    """From `where[v]` to any placement of whole pieces within capacity. None if there is none."""
    costs = []
    for targets in product(range(servers), repeat=len(pieces)):
        loads = Counter()
        for piece, server in zip(pieces, targets, strict=True):
            loads[server] += len(piece)
        if max(loads.values()) <= capacity:
            costs.append(
                sum(where[v] != s for p, s in zip(pieces, targets, strict=True) for v in p)
            )
    return min(costs, default=None)


def brute_opt(servers, k, edges):
    n = servers * k
    return fewest_moves(components(n, edges), [v // k for v in range(n)], servers, k)


def brute_packs(sizes, bins, capacity):
    loads = {(0,) * bins}
    for size in sorted(sizes, reverse=True):
        loads = {
            tuple(sorted((*old[:i], old[i] + size, *old[i + 1 :])))
            for old in loads
            for i in range(bins)
            if old[i] + size <= capacity
        }
    return bool(loads)


TINY = [(1, 3), (2, 1), (2, 2), (2, 3), (2, 4), (2, 5), (2, 6), (3, 2), (3, 3), (4, 2)]


@st.composite
def any_edges(draw, shapes=TINY):
    servers, k = draw(st.sampled_from(shapes))
    vertex = st.integers(0, servers * k - 1)
    count = draw(st.integers(0, 2 * servers * k))
    return servers, k, draw(st.lists(st.tuples(vertex, vertex), min_size=count, max_size=count))


@st.composite
def kept_promises(draw, shapes=TINY):
    """Edges inside hidden groups of size k."""
    servers, k = draw(st.sampled_from(shapes))
    order = draw(st.permutations(range(servers * k)))
    edges = [
        (order[group * k + i], order[group * k + draw(st.integers(0, i - 1))])
        for group in range(servers)
        for i in range(1, k)
    ]
    edges = draw(st.permutations(edges))
    return servers, k, edges[: len(edges) - draw(st.integers(0, len(edges)))]


def script(*edges):
    def attack(board, rng):
        yield from edges

    return attack


def run(*arguments, cwd=ROOT):
    command = [sys.executable, "-m", "partlab", *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=False)


class Restless(Algorithm):
    """Also swaps two unrelated pieces now and then, in the middle of a round."""

    def start(self, board, rng):
        self.rng = rng

    def serve(self, board, small, large):
        a, b = (board.piece(self.rng.randrange(board.servers * board.k)) for _ in range(2))
        if a.size == b.size:
            servers = b.server, a.server
            board.move(a, servers[0])
            board.move(b, servers[1])
        make_room(board, small, large)


REAL_FILES = [
    ("workplace_InVS_tij.dat", 92, 9827, (2, 3)),
    ("hpc_nekbone_sample1.csv", 100, 7987, (1, 2)),
    ("out.radoslaw_email_email", 151, 20000, (1, 2)),
    ("can_96.mtx", 96, 336, None),
    ("4elt.graph", 15606, 45878, None),
]


def alive(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", pid], capture_output=True, text=True).stdout
    return bool(state.strip()) and "Z" not in state


def small_pieces(board, color, e):
    pieces = {board.piece(v) for v in range(color * board.k + 2 * e, (color + 1) * board.k)}
    return [piece for piece in pieces if piece.size < 2 * e]


def is_deficient(board, color, e):
    volumes = Counter(board.piece(color * board.k + i).server for i in range(board.k))
    main = min(volumes, key=lambda server: (-volumes[server], server))
    return sum(p.size for p in small_pieces(board, color, e) if p.server != main) >= e
