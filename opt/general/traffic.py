"""Requests as arrays, with one row (u, v) for each, and the graphs that they form."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.integer[Any]]
Report = Callable[[int], None]
"""Told now and then how many requests are done."""

MOST_AT_ONCE = 2**20  # requests in one graph, which then takes about 50 MB to build
CHUNK = 2**14  # requests between two looks at the clock


@dataclass(frozen=True)
class Traffic:
    """A game in the order `move-first`. A move is (t, vertex, server), made before `pairs[t]`."""

    servers: int
    k: int
    alpha: int
    pairs: Ints

    @property
    def vertices(self) -> int:
        return self.servers * self.k


def no_moves() -> Ints:
    return np.empty((0, 3), np.int32)


def count_remote(pairs: Ints, server_of: Callable[[Ints], Ints]) -> int:
    chunks = (server_of(pairs[at : at + CHUNK]) for at in range(0, len(pairs), CHUNK))
    return sum(int(np.count_nonzero(chunk[:, 0] != chunk[:, 1])) for chunk in chunks)


def graph_of(pairs: Ints, weights: Ints, vertices: int) -> Any:
    """The symmetric sparse matrix of each pair's total weight, without requests (v, v)."""
    from scipy.sparse import csr_array

    u, v = pairs.T
    half = csr_array((weights * (u != v), (u, v)), shape=(vertices, vertices))
    return half + half.T  # which drops the zeros
