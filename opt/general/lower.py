"""Lower bounds on OPT, which docs/proofs/general-opt.md proves."""

from contextlib import suppress

import numpy as np

from ...support.budget import Budget, Undecided
from .traffic import CHUNK, MOST_AT_ONCE, Ints, Report, Traffic, graph_of

_MOST_CELLS = 2**20  # layers times vertices, unless there is one layer
_LAYERS_TRIED = 4  # for one request; more gain little on real traffic


def by_servers(traffic: Traffic) -> int:
    """Each server pays for a vertex that arrives, or for half of each of its remote requests."""
    remote = np.zeros(traffic.servers, np.int64)
    for at in range(0, len(traffic.pairs), CHUNK):
        servers = traffic.pairs[at : at + CHUNK] // traffic.k
        np.add.at(remote, servers[servers[:, 0] != servers[:, 1]].ravel(), 1)
    return -(-int(np.minimum(remote, 2 * traffic.alpha).sum()) // 2)


def by_groups(traffic: Traffic, budget: Budget, report: Report) -> int:
    """The number of groups, in up to α layers, that cannot be on one server for free."""
    k, vertices, pairs = traffic.k, traffic.vertices, traffic.pairs
    depth = max(1, min(traffic.alpha, _MOST_CELLS // vertices))
    # A vertex's group is None until its first use, and empty once it is alone again.
    layers: list[list[list[int] | None]] = [[None] * vertices for _ in range(depth)]
    alone: list[int] = []
    turns, tries, closed = [0] * vertices, range(min(depth, _LAYERS_TRIED)), 0
    with suppress(Undecided):
        for at in range(0, len(pairs), CHUNK):
            report(at)
            chunk = np.sort(pairs[at : at + CHUNK])
            for u, v in zip(*chunk[chunk[:, 0] != chunk[:, 1]].T.tolist(), strict=True):
                for _ in tries:
                    turns[u] = turn = (turns[u] + 1) % depth
                    groups = layers[turn]
                    large, small = groups[u], groups[v]
                    if large is not small or not large:
                        break
                else:
                    continue
                if large is small is None and u // k != v // k:
                    groups[u] = groups[v] = alone
                    closed += 1
                    continue
                if not large:
                    large = groups[u] = [u]
                if not small:
                    small = groups[v] = [v]
                if len(large) < len(small):
                    large, small = small, large
                large += small
                if len(large) > k:
                    closed += 1
                    large, small = alone, large
                for vertex in small:
                    groups[vertex] = large
            budget.spend(1.5 * CHUNK)
    return closed


def by_partners(traffic: Traffic, budget: Budget, report: Report) -> int:
    """The bound from vertices with too many partners, for the best length of window tried."""
    pairs, best = traffic.pairs, 0
    length = min(len(pairs), MOST_AT_ONCE)
    with suppress(Undecided):
        while length >= traffic.k:
            total, longer = 0, best
            for at in range(0, len(pairs), length):
                report(at)
                budget.spend(400 + length / 5 + traffic.vertices / 50)
                total += _shares(traffic, pairs[at : at + length], first=not at)
                best = max(best, total)
            if total <= longer:
                break
            length //= 2
    return -(-best // (2 * (traffic.k - 1)))


def _shares(traffic: Traffic, window: Ints, first: bool) -> int:
    """A lower bound on the cost of a window, times 2(k − 1)."""
    k, alpha = traffic.k, traffic.alpha
    graph = graph_of(window, np.ones(len(window), np.int32), traffic.vertices)
    weights = np.minimum(graph.data.astype(np.int64) * (k - 1), alpha)
    owners = np.repeat(np.arange(traffic.vertices, dtype=np.int32), np.diff(graph.indptr))
    if first:
        return int(weights.sum(where=owners // k != graph.indices // k))
    # Sort each vertex's weights, and leave out the k − 1 largest.
    weights += owners.astype(np.int64) * (alpha + 1)
    weights.sort()
    weights %= alpha + 1
    after = graph.indptr[1:][owners] - np.arange(len(owners), dtype=np.int32)
    return int(weights.sum(where=after >= k))
