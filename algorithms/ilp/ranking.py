"""Keep servers sorted, so that a step looks only at those that changed and those that it takes."""

from bisect import bisect_left, insort
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

_G = TypeVar("_G", bound=Hashable)


class Changes:
    """The changed servers. Noting one is a single `add`, since most edges ask for no ranking."""

    def __init__(self) -> None:
        self.servers: set[int] = set()
        self.readers: list[set[int]] = []

    def pass_on(self) -> None:
        for stale in self.readers:
            stale |= self.servers
        self.servers.clear()


class Ranking(Generic[_G]):
    """The servers in groups, each sorted by (key, server). `place` gives the group and key."""

    def __init__(
        self, servers: range, changes: Changes, place: Callable[[int], tuple[_G, int]]
    ) -> None:
        self._changes, self._place, self._stale = changes, place, set(servers)
        self.places: dict[int, tuple[_G, int]] = {}  # as of the last call to `groups`
        self._groups: dict[_G, list[tuple[int, int]]] = {}
        changes.readers.append(self._stale)

    def groups(self) -> dict[_G, list[tuple[int, int]]]:
        self._changes.pass_on()
        for server in self._stale:
            old, new = self.places.get(server), self._place(server)
            if old != new:
                self.places[server] = new
                insort(self._groups.setdefault(new[0], []), (new[1], server))
                if old:
                    group = self._groups[old[0]]
                    del group[bisect_left(group, (old[1], server))]
                    if not group:
                        del self._groups[old[0]]
        self._stale.clear()
        return self._groups
