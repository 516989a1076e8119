"""Size classes, committed volume and source vectors (Sections 2 to 4).

Nothing here looks at where a piece is. The randomized analysis depends on that.
"""

from collections import Counter
from collections.abc import Callable, Mapping

from .constants import Constants
from .ranking import Changes

MIXED = -1
"""The owner of a piece that is monochromatic for no server."""

SourceVector = tuple[tuple[int, int], ...]
"""(class, volume) for class 0 and each other class that has volume. A class is named by its
committed size, which is the paper's index times d."""


def dominates(first: SourceVector, second: SourceVector) -> bool:
    """first ≥_p second: no prefix sum of the first is smaller."""
    difference = Counter(dict(first))
    difference.subtract(dict(second))
    total = 0
    return all((total := total + difference[size]) >= 0 for size in sorted(difference))


class Volumes:
    """The pieces' volumes. A piece is known by its `vertex`, which indexes the first five lists."""

    def __init__(
        self, servers: int, constants: Constants, colors: Callable[[int], Mapping[int, int]]
    ) -> None:
        self.constants, self._colors = constants, colors
        self.k, self.t, self.f, self.d = constants.k, constants.t, constants.f, constants.d
        k, n = self.k, servers * self.k
        start = int(self.t == 1)  # single vertices are then large already
        self.size = [1] * n  # 0 once the piece is absorbed
        self.majority = [color for color in range(servers) for _ in range(k)]
        self.owner = self.majority.copy()  # the server for which it is monochromatic, or MIXED
        self.natives = [1] * n  # the vertices of the majority color
        self.committed = [start] * n
        # The colors of a large piece's uncommitted vertices. A small piece has only such vertices.
        self.loose: dict[int, dict[int, int]] = {}

        self.uncommitted = [k * (1 - start)] * servers  # by color
        self.monochromatic = [Counter({1: k} if start else {}) for _ in range(servers)]
        self.mixed: Counter[int] = Counter()
        self._own = [k * start] * servers  # committed volume in monochromatic pieces
        self._moment = [k * start] * servers  # the same, each vertex weighted by its class
        self.norm = [self.round_up(k)] * servers  # ‖m_s‖
        self.changes = Changes()

    def round_up(self, volume: int) -> int:
        return volume + -volume % self.d

    def source_vector(self, server: int) -> SourceVector:
        classes = sorted((size, size * n) for size, n in self.monochromatic[server].items())
        return ((0, self.round_up(self.uncommitted[server])), *classes)

    def rank(self, server: int) -> int:
        """The sum of the source vector's prefix sums, which rises strictly with ≥_p."""
        return self.norm[server] * (self.k // self.d + 1) - self._moment[server] // self.d

    def merge(self, a: int, b: int) -> int:
        """The merge-operation and all its commit-operations. Gives the volume newly committed."""
        if self.size[a] + self.size[b] < self.t:
            self._add_colors(a, b)
            return 0

        loose = self._withdraw(b)
        for color, count in self._withdraw(a).items():
            loose[color] = loose.get(color, 0) + count
        committed = self.committed[a] + self.committed[b]
        self._add_colors(a, b)
        owner = self.owner[b]
        fresh = left = self._due(self.size[b] - committed)
        # By color, since the randomized analysis needs a choice that ignores where pieces are.
        for color in sorted(loose) if owner == MIXED else (owner,):
            if take := min(left, loose.get(color, 0)):
                left -= take
                loose[color] -= take
                self.uncommitted[color] -= take
                self._renorm(color)
                if not loose[color]:
                    del loose[color]
        if loose:
            self.loose[b] = loose
        self.committed[a], self.committed[b] = 0, committed + fresh
        self._count(b, 1)
        return fresh

    def merge_at_home(self, a: int, b: int, color: int) -> int:
        """A quicker `merge`, for two pieces that hold no other color."""
        size = self.size[b] = self.natives[b] = self.size[a] + self.size[b]
        self.size[a] = 0
        if size < self.t:
            return 0

        first, second = self.committed[a], self.committed[b]
        fresh = self._due(size - first - second)
        total = first + second + fresh
        self.loose.pop(a, None)
        if size > total:
            self.loose[b] = {color: size - total}
        else:
            self.loose.pop(b, None)
        self.changes.servers.add(color)
        if total > second:
            self.committed[a], self.committed[b] = 0, total
            self._moment[color] += total * total - first * first - second * second
            classes = self.monochromatic[color]
            classes[total] = classes.get(total, 0) + 1
            for old in first, second:
                if old and (others := classes.pop(old) - 1):
                    classes[old] = others
        if fresh:
            self.uncommitted[color] -= fresh
            self._own[color] += fresh
            self._renorm(color)
        return fresh

    def _due(self, uncommitted: int) -> int:
        """What a large piece must commit, to be left with at most 2f uncommitted vertices."""
        return self.round_up(uncommitted - 2 * self.f) if uncommitted > 2 * self.f else 0

    def _add_colors(self, a: int, b: int) -> None:
        best, most = self.majority[b], self.natives[b]
        if self.majority[a] == best:
            most += self.natives[a]
        else:
            added, held = self._colors(a), self._colors(b)
            most += added.get(best, 0)
            for color, count in added.items():
                count += held.get(color, 0)
                if count > most or (count == most and color < best):
                    best, most = color, count
        size = self.size[b] = self.size[a] + self.size[b]
        self.size[a], self.majority[b], self.natives[b] = 0, best, most
        foreign = size - most
        few = foreign <= self.f if size >= self.t else foreign * self.k <= self.t * size
        self.owner[b] = best if few else MIXED

    def _withdraw(self, piece: int) -> dict[int, int]:
        """Take a piece out of its size class. Gives the colors of its uncommitted vertices."""
        if not self.committed[piece]:
            return dict(self._colors(piece))
        self._count(piece, -1)
        return self.loose.pop(piece, {})

    def _count(self, piece: int, sign: int) -> None:
        owner, committed = self.owner[piece], self.committed[piece]
        classes = self.mixed if owner == MIXED else self.monochromatic[owner]
        classes[committed] += sign
        if not classes[committed]:
            classes.pop(committed)
        if owner != MIXED:
            self._own[owner] += sign * committed
            self._moment[owner] += sign * committed * committed
            self._renorm(owner)

    def _renorm(self, color: int) -> None:
        self.norm[color] = self.round_up(self.uncommitted[color]) + self._own[color]
        self.changes.servers.add(color)
