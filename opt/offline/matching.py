"""A large assignment problem, in rounds of nearly linear time between which it can stop.

scipy's own method is quadratic in ℓ however sparse the gains are, and cannot be interrupted.
"""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra, maximum_bipartite_matching, reverse_cuthill_mckee

from ...support.budget import Budget

_Ints = NDArray[np.int64]


def match_in_rounds(
    gains: Sequence[Mapping[int, int]], budget: Budget
) -> tuple[list[int], list[int]]:
    """A different server or -1 for each row, and twice each server's potential.

    This is the Hungarian method. Each node has a price, and an edge's two prices cover its gain.
    A round matches all that it can along edges covered exactly, and shortest paths from the
    unmatched rows then correct the prices. The matching is best unless the time runs out.
    """
    n = len(gains)
    row, server, gain = np.array([(r, *e) for r, own in enumerate(gains) for e in own.items()]).T
    # Beside its mirror image, where a node may match its own image for nothing, the graph has a
    # perfect matching, and the best gains twice as much. Tails are below 2n, and heads from there.
    nodes = np.arange(2 * n)
    tails = np.concatenate([row, n + server, nodes])
    heads = 2 * n + np.concatenate([server, n + row, (nodes + n) % (2 * n)])
    worth = np.concatenate([gain, gain, 0 * nodes])
    prices = np.zeros(4 * n, dtype=np.int64)
    np.maximum.at(prices, tails, worth)
    while True:
        excess = prices[tails] + prices[heads] - worth
        left, right = _most_pairs(tails[excess == 0], heads[excess == 0], 2 * n)
        if len(left) == 2 * n or not budget.seconds:
            break
        paths = _graph(np.append(excess, 0.0 * left), [tails, right], [heads, left], 4 * n)
        far = dijkstra(paths, indices=np.setdiff1d(nodes, left), min_only=True)
        far = np.minimum(far, far[np.isfinite(far)].max()).astype(np.int64)
        prices += np.append(far[: 2 * n], -far[2 * n :])
    chosen = np.full(n, -1)
    real = (left < n) & (right < 3 * n)
    chosen[left[real]] = right[real] - 2 * n
    return chosen.tolist(), (prices[n : 2 * n] + prices[2 * n : 3 * n]).tolist()


def _most_pairs(tails: _Ints, heads: _Ints, side: int) -> tuple[_Ints, _Ints]:
    graph = _graph(np.ones(len(tails)), [tails], [heads], 2 * side)
    # In breadth-first order, scipy's greedy start leaves little to do on long paths and cycles.
    order = reverse_cuthill_mckee(graph)
    left, right = order[order < side], order[order >= side]
    mates = maximum_bipartite_matching(graph[left][:, right].sorted_indices(), perm_type="column")
    return left[mates >= 0], right[mates[mates >= 0]]


def _graph(
    weights: NDArray[np.number], tails: list[_Ints], heads: list[_Ints], n: int
) -> csr_array:
    """A stored weight of 0 is an edge to scipy's graph routines."""
    ends = np.concatenate(tails).astype(np.int32), np.concatenate(heads).astype(np.int32)
    return csr_array((weights, ends), shape=(n, n))
