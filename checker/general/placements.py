"""The game that a certificate's header describes, rebuilt from the rules alone."""

from collections import Counter
from collections.abc import Iterable
from itertools import combinations, permutations, product
from typing import Any

import numpy as np

from ..records import is_integers, pair_of, require

_MOST_VERTICES, _MOST_SERVERS, _MOST_PLACEMENTS, _MOST_RENAMINGS = 10, 4, 300, 720


class ListedGame:
    """All placements, without the servers' names, and what it costs to serve and to move in them.

    `of_opt` numbers those with k vertices on each server. Renaming `g` of the vertices turns
    placement `a` into `image[g, a]`.
    """

    def __init__(self, header: dict[str, Any]) -> None:
        servers, k, capacity = header["servers"], header["k"], header["capacity"]
        n = servers * k
        require(n <= _MOST_VERTICES and servers <= _MOST_SERVERS, "the game is too large to check")
        self.pairs = _pairs(header.get("graph"), n)

        legal = (
            p for p in product(range(servers), repeat=n) if max(Counter(p).values()) <= capacity
        )
        wanted = set(map(_groups, legal))
        require(len(wanted) <= _MOST_PLACEMENTS, "the game is too large to check")
        listed: Any = header.get("placements")
        require(
            _is_table(listed, len(wanted), n, servers) and set(map(_groups, listed)) == wanted,
            '"placements" must list each legal placement once',
        )
        self.size, where = len(listed), np.array(listed)
        self.of_opt = [a for a, p in enumerate(listed) if max(Counter(p).values()) == k]
        self.remote = np.array([where[:, u] != where[:, v] for u, v in self.pairs], np.int64)
        named = (np.array(names)[where] for names in permutations(range(servers)))
        moved = np.min([(other[:, None] != where).sum(2) for other in named], 0)
        self.moves = header["alpha"] * moved.astype(np.int64)

        renamings: Any = header.get("renamings")
        require(
            _is_table(renamings, _MOST_RENAMINGS, n, n)
            and all(len(set(g)) == n for g in renamings),
            f'"renamings" must list at most {_MOST_RENAMINGS} orders of the vertices',
        )
        edges = set(map(frozenset, self.pairs))
        require(
            all({frozenset((g[u], g[v])) for u, v in self.pairs} == edges for g in renamings),
            "a renaming must map the graph onto itself",
        )
        number = {_groups(p): a for a, p in enumerate(listed)}
        self.image = np.array([[number[_groups(p, g)] for p in listed] for g in renamings])


def _groups(servers: Iterable[int], names: Iterable[int] | None = None) -> frozenset[int]:
    """The sets of vertices that share a server, each as a mask of bits."""
    masks: Counter[int] = Counter()
    for server, vertex in zip(servers, names or range(_MOST_VERTICES), strict=False):
        masks[server] += 1 << vertex
    return frozenset(masks.values())


def _pairs(graph: Any, n: int) -> list[tuple[int, int]]:
    every = list(combinations(range(n), 2))
    if graph is None:
        return every
    require(type(graph) is list and 0 < len(graph) <= len(every), '"graph" must list its edges')
    return [pair_of(edge, n, n) for edge in graph]


def _is_table(value: Any, most: int, width: int, below: int) -> bool:
    return (
        type(value) is list
        and 0 < len(value) <= most
        and all(is_integers(row, 0, below - 1) and len(row) == width for row in value)
    )
