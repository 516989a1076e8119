"""The ILP of Section 4 without its configurations (docs/paper-map.md proves the equivalence).

Pack the free large pieces by committed size. An ordinary server s has room R − ‖m_s‖. An
extraordinary one has room R, but its monochromatic pieces become free. Minimize their number, h.
"""

from collections import Counter
from collections.abc import Set
from typing import NamedTuple

from ...opt.packing.subsets import subset_sums
from .schedule import Reservations, Schedule
from .volumes import MIXED


class Solution(NamedTuple):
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

    def room(self, server: int, extraordinary: Set[int]) -> int:
        return self.reservable - (0 if server in extraordinary else self.volumes.norm[server])

    def held(self, server: int, extraordinary: Set[int]) -> Counter[int]:
        """The classes of the free pieces now on a server."""
        held: Counter[int] = Counter()
        for (owner, size), pieces in self.schedule.large[server].items():
            if owner == MIXED or owner in extraordinary:
                held[size] += len(pieces)
        return held

    def fits(self, server: int) -> bool:
        schedule = self.schedule
        hosted = sum(schedule.hosts[owner][server] for owner in schedule.extraordinary)
        return schedule.mixed_volume[server] + hosted <= self.room(server, schedule.extraordinary)

    def spare(self, extraordinary: Set[int]) -> list[int]:
        """Each server's room less the free pieces now on it."""
        norms, mixed = self.volumes.norm, self.schedule.mixed_volume
        spare = [self.reservable - norm - used for norm, used in zip(norms, mixed, strict=True)]
        for owner in extraordinary:
            spare[owner] += norms[owner]
            for server, volume in self.schedule.hosts[owner].items():
                spare[server] -= volume
        return spare

    def lower_bound(self, enough: int) -> int:
        """A bound on h; the search for a better one stops at `enough`.

        For each size, the mixed pieces from that size up must fit. A room takes no more of them
        than their largest subset sum within it, so the smallest rooms must be opened up to R.
        """
        mixed = self.volumes.mixed
        if enough <= 1 and max(mixed, default=0) > self.reservable - min(self.volumes.norm):
            return 1
        rooms = sorted(Counter(self.reservable - norm for norm in self.volumes.norm).items())
        table = subset_sums(mixed, self.reservable)
        bound = volume = 0
        for (size, count), sums in zip(table.items, table.reach[1:], strict=True):
            volume += size * count
            fills = [((sums & (2 << room) - 1).bit_length() - 1, n) for room, n in rooms]
            missing = volume - sum(fill * n for fill, n in fills)
            opened = 0
            for fill, n in fills:
                gain = sums.bit_length() - 1 - fill
                if missing > 0 and gain:
                    take = min(n, -(-missing // gain))
                    opened += take
                    missing -= take * gain
            bound = max(bound, opened)
            if bound >= enough:
                break
        return bound
