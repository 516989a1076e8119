"""The checker of an adversary's strategy. It shares no code with the search that found it."""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from functools import cache, lru_cache, partial
from itertools import permutations
from math import ceil, inf
from typing import Any, NamedTuple

from .packings import Colors, cheapest_packing
from .records import Rejected, count_of, pair_of, require
from .replies import Evictions, Piece, evictions, outcomes

MOST_SERVERS, MOST_VERTICES = 16, 1024
_FEW_SERVERS, _FEW_VERTICES = 6, 32  # where trying all renamings, or all packings, is quick
Position = frozenset[tuple[Piece, int]]


class StrategyEntry(NamedTuple):
    """A certificate's line: from this position, with at least `cost` paid, the value is forced.

    The reason is a `merge`, or in version 2 the index of an entry that this one is `like`.
    """

    pieces: list[Piece]
    cost: int
    merge: tuple[int, int] | None = None
    packing: list[int] | None = None
    like: int = 0
    renaming: list[int] | None = None


class StrategyChecker:
    def __init__(self, servers: int, k: int, capacity: int, value: Fraction, version: int) -> None:
        self.servers, self.k, self.capacity = servers, k, capacity
        self.value, self.version = value, version
        self.entries: list[StrategyEntry] = []
        self._paid: dict[Position, int] = {}
        self._piece = cache(self._read_piece)
        self._opt = cache(partial(cheapest_packing, servers, k))
        self._evictions = lru_cache(2**14)(self._list_evictions)
        self._renamed = cache(lambda p, new: (new[p[0]], _renamed_colors(p[1], new)))
        few = servers <= _FEW_SERVERS
        self._renamings = list(permutations(range(servers)))[1:] if few else []

    def read(self, record: dict[str, Any]) -> StrategyEntry:
        listed = record.get("pieces")
        require(
            type(listed) is list and all(_is_numbers(p, 1 + self.servers, inf) for p in listed),
            f'"pieces" must list, for each piece, its server and {self.servers} counts',
        )
        pieces = [self._piece(*piece) for piece in record["pieces"]]
        held = Counter(pieces)
        totals = {sum(p[1][color] * n for p, n in held.items()) for color in range(self.servers)}
        require(totals == {self.k}, "this position does not have k vertices of each color")
        require(max(self._loads(held)) <= self.capacity, "this position overloads a server")
        entry = StrategyEntry(pieces, count_of(record, "cost"))
        if self.version >= 2 and "like" in record:
            new: Any = record.get("renaming")
            require(
                _is_numbers(new, self.servers, self.servers) and len(set(new)) == self.servers,
                '"renaming" must list each server once',
            )
            entry = entry._replace(like=count_of(record, "like"), renaming=new)
        else:
            merge, packing = pair_of(record.get("merge"), *[len(pieces)] * 2), record.get("packing")
            require(merge[0] != merge[1], "a merge needs two pieces")
            require(
                packing is None or _is_numbers(packing, len(pieces), self.servers),
                '"packing" must give a server for each piece',
            )
            entry = entry._replace(merge=merge, packing=packing)
        position = frozenset(held.items())
        self._paid[position] = min(entry.cost, self._paid.get(position, entry.cost))
        self.entries.append(entry)
        return entry

    def _read_piece(self, server: int, *colors: int) -> Piece:
        require(server < self.servers and any(colors), "a piece needs a server and a vertex")
        return server, colors

    def check_start(self) -> None:
        if self.value > 1:  # stopping at once gives 1
            names = range(self.servers)
            start = Counter({(s, tuple(int(c == s) for c in names)): self.k for s in names})
            require(self._is_won(start, 0), "the strategy does not cover the start of the game")

    def check(self, entry: StrategyEntry) -> None:
        """Every legal reply must lose. Pieces get fewer, so no argument can go in a circle."""
        if entry.merge is None:
            return self._check_likeness(entry)
        (first, x), (second, y) = (entry.pieces[index] for index in entry.merge)
        merged = tuple(map(sum, zip(x, y, strict=True)))
        others = Counter(p for index, p in enumerate(entry.pieces) if index not in entry.merge)
        opt = self._opt_at_most(entry, [merged, *(colors for _, colors in others.elements())])
        enough = max(ceil(self.value * opt), 1) - entry.cost  # a reply this dear loses on the spot
        stock = tuple(sorted((server, sum(colors)) for server, colors in others.elements()))
        # A reply that contains the moves of another cannot help: the rest could have waited a step.
        for server in [first] if first == second else range(self.servers):
            coming = sum(x) * (server != first) + sum(y) * (server != second)
            for price, made in self._evictions(stock, server, sum(merged), enough - coming):
                for after in outcomes(others, made):
                    after[server, merged] += 1
                    if not self._is_won(after, entry.cost + coming + price):
                        listed = str(sorted([s, *colors] for s, colors in after.elements()))
                        raise Rejected(
                            f"the reply that leads to {listed[:400]} is not answered, so the "
                            f"ratio {self.value} is not proven"
                        )

    def _check_likeness(self, entry: StrategyEntry) -> None:
        """An algorithm could have gone from the other position to this one, for what is over."""
        require(
            entry.like < len(self.entries) and self.entries[entry.like].merge is not None,
            '"like" must be the index of a position that has a merge',
        )
        other, new = self.entries[entry.like], tuple(entry.renaming or ())
        here, there = Counter(entry.pieces), Counter(self._renamed(p, new) for p in other.pieces)
        left, came = (sorted(c for _, c in d.elements()) for d in (there - here, here - there))
        require(left == came, "the position that this one is like has other pieces")
        require(
            other.cost + sum(map(sum, left)) <= entry.cost,
            "too little is paid for the moves from the position that this one is like",
        )

    def _is_won(self, held: Counter[Piece], cost: int) -> bool:
        return self._paid.get(frozenset(held.items()), inf) <= cost or any(
            self._paid.get(frozenset((self._renamed(p, new), n) for p, n in held.items()), inf)
            <= cost
            for new in self._renamings
        )

    def _loads(self, held: Counter[Piece]) -> list[int]:
        loads = [0] * self.servers
        for (server, colors), count in held.items():
            loads[server] += sum(colors) * count
        return loads

    def _list_evictions(
        self, stock: tuple[tuple[int, int], ...], server: int, arriving: int, below: int
    ) -> list[tuple[int, Evictions]]:
        loads = [arriving * (s == server) for s in range(self.servers)]
        for source, size in stock:
            loads[source] += size
        return list(evictions(Counter(stock), loads, self.capacity, below))

    def _opt_at_most(self, entry: StrategyEntry, pieces: Iterable[Colors]) -> int:
        """The cost of a packing. If it is not the cheapest, the true ratio is only higher."""
        if (packing := entry.packing) is None or entry.merge is None:
            small = self.servers <= _FEW_SERVERS and self.servers * self.k <= _FEW_VERTICES
            require(small, 'in a game this large, each merge needs its "packing"')
            if (opt := self._opt(tuple(sorted(pieces)))) is None:
                raise Rejected("this merge breaks the promise")
            return opt
        packed = [(s, colors) for s, (_, colors) in zip(packing, entry.pieces, strict=True)]
        together = packing[entry.merge[0]] == packing[entry.merge[1]]
        require(
            together and set(self._loads(Counter(packed))) == {self.k},
            '"packing" must keep the merged pieces together, and put k vertices on each server',
        )
        return sum(sum(colors) - colors[server] for server, colors in packed)


def _is_numbers(value: Any, length: int, below: float) -> bool:
    return (
        type(value) is list
        and len(value) == length
        and all(type(number) is int and 0 <= number < below for number in value)
    )


def _renamed_colors(colors: Colors, new: tuple[int, ...]) -> Colors:
    return tuple(count for _, count in sorted(zip(new, colors, strict=True)))
