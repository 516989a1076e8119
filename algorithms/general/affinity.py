from itertools import islice
from random import Random

from ...game.general.board import GeneralBoard
from ...game.general.players import GeneralAlgorithm
from .recent import RecentTraffic

_MEMORY = 9  # times α requests: enough to tell a gain of α from chance, and soon renewed
_GROUP_SEARCHES = 4  # while two servers pay for α·k requests, the cost of moving a full group
_WIDEST = 32  # the most vertices looked at on a full server, or moved in vain for a group
_PATIENCE = 2  # vertices moved in vain after one that gains alone; that search is frequent
# Searches that fail are rationed, so that traffic with no pattern is played quickly too. The unit
# is one weight looked at.
_WORK_PER_REQUEST, _WORK_IN_RESERVE = 4, 2_000_000


class Affinity(GeneralAlgorithm):
    """Move a vertex, or a group, if that would have saved more on recent requests than it costs.

    On a full server, it displaces the vertex that loses least. Legal at every size. It is partlab's
    own rule for real traffic, and no ratio is proved.
    """

    deterministic = True

    def start(self, board: GeneralBoard, rng: Random) -> None:
        self._alpha = board.alpha
        self._traffic = RecentTraffic(board.servers, board.k, _MEMORY * board.alpha)
        self._paid = [0] * board.servers  # requests, since the server's last search for a group
        self._between_groups = board.alpha * board.k // _GROUP_SEARCHES
        self._work = _WORK_IN_RESERVE

    def serve(self, board: GeneralBoard, u: int, v: int) -> None:
        if u == v:
            return
        traffic, paid = self._traffic, self._paid
        traffic.note(u, v)
        if self._work < _WORK_IN_RESERVE:
            self._work += _WORK_PER_REQUEST
        here, there = traffic.where[u], traffic.where[v]
        if here == there or self._work < -_WORK_IN_RESERVE:
            return
        gain, other_gain = traffic.gain(u, there), traffic.gain(v, here)
        if gain < other_gain:
            u, v, here, there, gain, other_gain = v, u, there, here, other_gain, gain
        if gain > self._alpha:
            for vertex, target, saved in (u, there, gain), (v, here, other_gain):
                if saved > self._price(vertex) and self._search(board, vertex, target, _PATIENCE):
                    return

        # A group that is split over two servers may stay so, as no vertex gains by moving alone.
        paid[here] += 1
        paid[there] += 1
        if paid[here] + paid[there] >= self._between_groups and self._work > 0:
            paid[here] = paid[there] = 0
            self._work -= board.servers
            loads = list(map(len, traffic.members))
            emptiest, most = loads.index(min(loads)), min(board.k, _WIDEST)
            for vertex, target in dict.fromkeys([(u, there), (v, here), (u, emptiest)]):
                if traffic.where[vertex] != target and self._search(board, vertex, target, most):
                    return

    def _price(self, vertex: int) -> int:
        """The weight of α requests, or down to half of it while the vertex's memory is not full."""
        return self._alpha + len(self._traffic.partners[vertex]) // _MEMORY

    def _search(self, board: GeneralBoard, first: int, target: int, patience: int) -> bool:
        """Try moving `first`, and then the keenest partner of those moved, again and again.

        Stop after `patience` steps that bring no new best. Make the moves up to the best, if any.
        """
        traffic, where, waiting = self._traffic, self._traffic.where, {first: None}
        origins: dict[int, int] = {}
        total = best = kept = in_vain = work = 0
        while waiting and in_vain < patience:
            vertex = traffic.keenest(waiting, target)
            del waiting[vertex]
            origins[vertex] = where[vertex]
            total += self._try(vertex, target)
            if len(traffic.members[target]) > board.capacity:
                work += min(board.k, _WIDEST) * len(traffic.pull[vertex])
                if not (leaving := self._displaced(board, target, origins[vertex], origins)):
                    break
                origins[leaving[0]] = target
                total += self._try(*leaving)
            in_vain += 1
            if total > best:
                best, kept, in_vain = total, len(origins), 0
            for partner in traffic.weight[vertex]:
                if where[partner] != target and partner not in origins:
                    waiting[partner] = None
            work += len(waiting)

        for vertex, origin in islice(origins.items(), kept, None):
            work += 2 * len(traffic.weight[vertex])
            traffic.move(vertex, origin)
        for vertex in islice(origins, kept):
            board.move(vertex, where[vertex])
        if not kept:
            self._work -= work
        return kept > 0

    def _try(self, vertex: int, target: int) -> int:
        profit = self._traffic.gain(vertex, target) - self._price(vertex)
        self._traffic.move(vertex, target)
        return profit

    def _displaced(
        self, board: GeneralBoard, full: int, vacated: int, moved: dict[int, int]
    ) -> tuple[int, int] | None:
        """The vertex that loses least by leaving the full server, and where it goes.

        That is `vacated`, which has room, or a server with room that it has talked to.
        """
        pulls, members, capacity = self._traffic.pull, self._traffic.members, board.capacity
        crowd, best, most = members[full], None, 0
        for vertex in list(islice(crowd, _WIDEST)):
            crowd[vertex] = crowd.pop(vertex)  # to the back, so that the next look is at others
            if vertex in moved:
                continue
            pull = pulls[vertex]
            lost = pull.get(full, 0)
            gain = pull.get(vacated, 0) - lost
            if best is None or gain > most:
                best, most = (vertex, vacated), gain
            to_beat = most + lost
            for server, weight in pull.items():
                if weight > to_beat and len(members[server]) < capacity:
                    best, most, to_beat = (vertex, server), weight - lost, weight
        return best
