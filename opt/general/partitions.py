"""All placements of a small game, up to the names of the servers, and the moves between them."""

from functools import lru_cache
from itertools import combinations, permutations
from math import factorial

import numpy as np

from .traffic import Ints


def count_partitions(servers: int, k: int) -> int:
    return int(factorial(servers * k) // (factorial(k) ** servers * factorial(servers)))


class Partitions:
    """Each row of `rows` gives a server for each vertex. The first `apart` part vertices 0 and 1.

    Column i of `joins` lists the rows that put these two together and are worth moving to from
    row i, counted from `apart`. Reaching `joins[j, i]` takes `moves[j]` moves.
    """

    def __init__(self, servers: int, k: int) -> None:
        self.servers, self.vertices = servers, servers * k
        self._namings = np.array(list(permutations(range(servers))), np.int8)
        rows = _all_rows(servers, k)
        self.rows = rows[np.argsort(rows[:, 1] == 0, kind="stable")]
        self.apart = int(np.count_nonzero(rows[:, 1]))
        keys = self._keys(self.rows)
        self._by_key = keys.argsort().astype(np.int32)
        self._sorted_keys = keys[self._by_key]
        self._renamed: dict[tuple[int, int], Ints] = {}
        self.start: Ints = np.arange(self.vertices) // k
        self.from_start = self._distances(self.start, self.rows)

        # All rows that part 0 and 1 look alike, so the joins of one give those of the others.
        ranks = self.rows[: self.apart].argsort(kind="stable").argsort()
        targets, moves = self._joins_of_start(k)
        joins = [self._index(target[ranks]) - self.apart for target in targets]
        self.joins, self.moves = np.array(joins, np.intp), np.array(moves, np.int32)

    def renamed(self, u: int, v: int) -> Ints:
        """The row that each row becomes when u and v take the parts of 0 and 1."""
        if (pair := (u, v) if u < v else (v, u)) not in self._renamed:
            order = [*pair, *(w for w in range(self.vertices) if w not in pair)]
            self._renamed[pair] = self._index(self.rows[:, np.argsort(order)])
        return self._renamed[pair]

    def nearest(self, row: int, where: Ints) -> Ints:
        """The row, with its servers so named that it is nearest to `where`."""
        named = self._namings[:, self.rows[row]]
        nearest: Ints = named[(named != where).sum(1).argmin()]
        return nearest

    def _joins_of_start(self, k: int) -> tuple[list[Ints], list[int]]:
        """The rows that join 0 and k, less those that have another on a shortest way to them."""
        rows = self.rows[self.rows[:, k] == 0]
        far = self._distances(self.start, rows)
        targets, moves = [], []
        while len(rows):
            targets.append(rows[far.argmin()].copy())
            moves.append(int(far.min()))
            keep = moves[-1] + self._distances(targets[-1], rows) > far
            rows, far = rows[keep], far[keep]
        return targets, moves

    def _distances(self, where: Ints, rows: Ints) -> Ints:
        fewest: Ints = np.min([(rows != names[where]).sum(1) for names in self._namings], axis=0)
        return fewest

    def _keys(self, rows: Ints) -> Ints:
        """One number for each row, whatever its servers are called: their sets of bits, sorted."""
        bits = 1 << np.arange(self.vertices, dtype=np.int64)
        sets = np.sort([(rows == server) @ bits for server in range(self.servers)], axis=0)
        keys: Ints = (1 << self.vertices * np.arange(self.servers, dtype=np.int64)) @ sets
        return keys

    def _index(self, rows: Ints) -> Ints:
        return self._by_key[self._sorted_keys.searchsorted(self._keys(rows))]


partitions = lru_cache(maxsize=16)(Partitions)


def _all_rows(servers: int, k: int) -> Ints:
    """Servers are numbered in the order of their first vertices."""
    if servers == 1:
        return np.zeros((1, k), np.int8)
    vertices, rest = servers * k, _all_rows(servers - 1, k) + 1
    others = np.array(list(combinations(range(1, vertices), vertices - k)))
    rows = np.zeros((len(others), len(rest), vertices), np.int8)
    np.put_along_axis(rows, others[:, None, :], rest[None], axis=2)
    return rows.reshape(-1, vertices)
