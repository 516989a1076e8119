"""Find reservations near the present ones for a given set of extraordinary servers."""

from collections import Counter, defaultdict
from collections.abc import Sequence, Set
from contextlib import suppress
from itertools import islice

from ...opt.packing.fit import pack
from ...opt.packing.subsets import volume
from ...support.budget import Budget, Undecided
from ..room import lightest
from .instance import Assignment, Instance, Spare
from .schedule import Reservations

_WORK = 5000
_MANY = 8  # servers, from which it pays to look for a proof before trying more


def repair(ilp: Instance, extraordinary: Set[int]) -> Assignment | None:
    """Push pieces off, then refit with the 1, 2, 4, … roomiest servers. None proves nothing."""
    spare = Spare(ilp, extraordinary)
    overfull = spare.overfull()
    if not overfull:
        return Assignment(extraordinary, {})
    if not extraordinary and max(ilp.volumes.mixed) > ilp.ordinary_rooms()[-1][0]:
        return None
    found = _push(ilp, extraordinary, Spare(ilp, extraordinary), overfull)
    count, others = 0, len(ilp.servers) - len(overfull)
    while found is None and count < max(1, others):
        count = max(1, 2 * count)
        if count == _MANY and ilp.cannot_fit(extraordinary):
            return None
        servers = [*overfull, *islice(spare.roomiest(), min(count, others))]
        if sum(spare[server] for server in servers) >= 0:
            with suppress(Undecided):
                found = refit(ilp, extraordinary, servers, Budget(_WORK + 200 * len(servers)))
    return None if found is None else Assignment(extraordinary, found)


def _push(
    ilp: Instance, extraordinary: Set[int], spare: Spare, overfull: list[int]
) -> Reservations | None:
    """Evict little. A piece that fits nowhere displaces smaller ones, so this comes to an end."""
    changed: dict[int, Counter[int]] = {}
    homeless: Counter[int] = Counter()

    def held(server: int) -> Counter[int]:
        return changed[server] if server in changed else ilp.held(server, extraordinary)

    def evict(server: int, needed: int, below: int) -> bool:
        pieces = held(server)
        evicted = lightest({size: n for size, n in pieces.items() if size < below}, needed)
        if evicted is not None:
            changed[server] = pieces - Counter(evicted)
            spare[server] += volume(evicted)
            homeless.update(evicted)
        return evicted is not None

    for server in overfull:
        evict(server, -spare[server], ilp.reservable + 1)
    while homeless:
        size = max(homeless)
        target = next(spare.roomiest())
        if spare[target] < size:
            big_enough = (s for s in spare.holding_less(size) if ilp.room(s, extraordinary) >= size)
            for target in big_enough:
                if evict(target, size - spare[target], size):
                    break
            else:
                return None
        count = min(homeless[size], spare[target] // size)
        changed[target] = held(target) + Counter({size: count})
        spare[target] -= size * count
        homeless -= Counter({size: count})
    return changed


def refit(
    ilp: Instance, extraordinary: Set[int], servers: Sequence[int], budget: Budget
) -> Reservations | None:
    """Repack these servers' free pieces. None proves that they do not fit. May raise Undecided."""
    held = {server: ilp.held(server, extraordinary) for server in servers}
    rooms = {server: ilp.room(server, extraordinary) for server in servers}
    free: Counter[int] = Counter()
    for pieces in held.values():
        free.update(pieces)
    # The packer's bins are equal, so each gets a plug, too big to share one, that leaves its room.
    capacity = 2 * max(rooms.values()) + 3
    plugs = Counter(capacity - room for room in rooms.values())
    bins = pack(free + plugs, len(servers), capacity, budget)
    if bins is None:
        return None
    # Servers with the same room and pieces are weighed once. The earliest of the best is taken.
    alike: dict[int, dict[object, list[tuple[int, int]]]] = defaultdict(lambda: defaultdict(list))
    for position, server in enumerate(reversed(servers)):
        alike[rooms[server]][frozenset(held[server].items())].append((position, server))
    singles, reservations = free[1], {}
    for filling in sorted(bins, key=volume, reverse=True):
        room = capacity - max(filling)
        del filling[capacity - room]
        groups = filter(None, alike[room].values())
        _, server = max(groups, key=lambda g: (volume(held[g[-1][1]] & filling), g[-1])).pop()
        filling[1] = min(held[server][1], room - volume(filling))
        singles -= filling[1]
        reservations[server] = filling
    for server, filling in reservations.items():  # the packer leaves size 1 to its caller
        take = min(singles, rooms[server] - volume(filling))
        filling[1] += take
        singles -= take
    return reservations
