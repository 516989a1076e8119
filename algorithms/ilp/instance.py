"""The ILP of Section 4 without its configurations, which are too many to list.

Pack the free large pieces by committed size. An ordinary server s has room R − ‖m_s‖. An
extraordinary one has room R, but its monochromatic pieces become free. Minimize their number, h.

The optimum is the paper's. Its reservations hold a slot for every large piece. An ordinary server
reserves r ≥ m_s, so its own pieces can take its own slots, and the rest total at most R − ‖m_s‖.
Conversely, given a packing, let each server reserve the large pieces that it holds, and give the
rest of R to class 0. Then r ≥ m_s where it is ordinary, and class 0 has enough, as R ≥ k.
"""

import heapq
from collections import Counter
from collections.abc import Iterable, Iterator, Set
from itertools import takewhile
from typing import NamedTuple

from ...opt.packing.subsets import subset_sums
from .ranking import Ranking
from .schedule import Reservations, Schedule
from .volumes import MIXED


class Assignment(NamedTuple):
    extraordinary: Set[int]
    reservations: Reservations

    @property
    def h(self) -> int:
        return len(self.extraordinary)


class Instance:
    """A live view of the schedule. Methods take the set of extraordinary servers to suppose."""

    def __init__(self, schedule: Schedule) -> None:
        self.schedule, self.volumes = schedule, schedule.volumes
        self.servers = range(schedule.board.servers)
        self.reservable = self.volumes.constants.reservable
        servers, volumes = self.servers, self.volumes
        self.by_spare = Ranking(servers, volumes.changes, lambda s: (None, -self.spare(s)))
        self.by_smallest = Ranking(servers, volumes.changes, self._smallest)
        self.by_norm = Ranking(servers, volumes.changes, lambda s: (volumes.norm[s], 0))
        self.by_vector = Ranking(servers, volumes.changes, lambda s: (volumes.source_vector(s), 0))

    def room(self, server: int, extraordinary: Set[int]) -> int:
        return self.reservable - (0 if server in extraordinary else self.volumes.norm[server])

    def held(self, server: int, extraordinary: Set[int]) -> Counter[int]:
        """The classes of the free pieces now on a server."""
        held: Counter[int] = Counter()
        for (owner, size), pieces in self.schedule.large[server].items():
            if owner == MIXED or owner in extraordinary:
                held[size] += len(pieces)
        return held

    def spare(self, server: int) -> int:
        """A server's present room less the free pieces now on it."""
        return self.room(server, self.schedule.extraordinary) - self.schedule.free_volume[server]

    def _smallest(self, server: int) -> tuple[int, int]:
        held = self.held(server, self.schedule.extraordinary)
        return min(held, default=self.reservable), -self.spare(server)

    def ordinary_rooms(self) -> list[tuple[int, int]]:
        """If all servers were ordinary: each room, from the least, and how many would have it."""
        return sorted((self.reservable - n, len(own)) for n, own in self.by_norm.groups().items())

    def lower_bound(self, enough: int) -> int:
        """A bound on h; the search for a better one stops at `enough`.

        For each size, the mixed pieces from that size up must fit. A room takes no more of them
        than their largest subset sum within it, so the smallest rooms must be opened up to R.
        """
        mixed, rooms = self.volumes.mixed, self.ordinary_rooms()
        if enough <= 1 and max(mixed, default=0) > rooms[-1][0]:
            return 1
        bound = 0
        for missing, fills, most in self._shortfalls(mixed, rooms):
            opened = 0
            for fill, n in fills:
                gain = most - fill
                if missing > 0 and gain:
                    take = min(n, -(-missing // gain))
                    opened += take
                    missing -= take * gain
            bound = max(bound, opened)
            if bound >= enough:
                break
        return bound

    def cannot_fit(self, extraordinary: Set[int]) -> bool:
        """The same argument for one choice of servers. False proves nothing."""
        free, rooms = self.volumes.mixed.copy(), Counter(dict(self.ordinary_rooms()))
        for server in extraordinary:
            free.update(self.volumes.monochromatic[server])
            rooms[self.reservable - self.volumes.norm[server]] -= 1
        rooms[self.reservable] += len(extraordinary)
        return any(missing > 0 for missing, _, _ in self._shortfalls(free, list(rooms.items())))

    def _shortfalls(
        self, pieces: Counter[int], rooms: list[tuple[int, int]]
    ) -> Iterator[tuple[int, list[tuple[int, int]], int]]:
        """For the pieces from each size up: what finds no room, each room's fill, and R's."""
        table, volume = subset_sums(pieces, self.reservable), 0
        for (size, count), sums in zip(table.items, table.reach[1:], strict=True):
            volume += size * count
            fills = [((sums & (2 << room) - 1).bit_length() - 1, n) for room, n in rooms]
            yield volume - sum(fill * n for fill, n in fills), fills, sums.bit_length() - 1


class Spare:
    """What each server would have to spare with these extraordinary ones. It may be written to."""

    def __init__(self, ilp: Instance, extraordinary: Set[int]) -> None:
        self._ilp, self._order = ilp, ilp.by_spare.groups()[None]
        self._differing: dict[int, int] = {}
        for owner in extraordinary ^ ilp.schedule.extraordinary:
            sign = 1 if owner in extraordinary else -1
            self[owner] += sign * ilp.volumes.norm[owner]
            for server, volume in ilp.schedule.hosts[owner].items():
                self[server] -= sign * volume

    def __getitem__(self, server: int) -> int:
        return self._differing[server] if server in self._differing else self._ilp.spare(server)

    def __setitem__(self, server: int, spare: int) -> None:
        self._differing[server] = spare

    def roomiest(self) -> Iterator[int]:
        """All servers, by falling spare and then by number."""
        return self._in_order(self._order)

    def holding_less(self, size: int) -> Iterator[int]:
        """In the same order, at least those that hold a free piece below this size."""
        groups = self._ilp.by_smallest.groups().items()
        return self._in_order(heapq.merge(*(group for least, group in groups if least < size)))

    def _in_order(self, entries: Iterable[tuple[int, int]]) -> Iterator[int]:
        others = (entry for entry in entries if entry[1] not in self._differing)
        differing = sorted((-spare, server) for server, spare in self._differing.items())
        return (server for _, server in heapq.merge(others, differing))

    def overfull(self) -> list[int]:
        now = (server for _, server in takewhile(lambda e: e[0] > 0, reversed(self._order)))
        return sorted(server for server in {*now, *self._differing} if self[server] < 0)
