"""The balancing procedure for small pieces (Section 4.2)."""

from heapq import heappop

from .schedule import BALANCING, Schedule


class Balancer:
    """What keeps the loads even. Class 0 gets the unreserved room, so slack(s) = R − load(s)."""

    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self.reservable = schedule.volumes.constants.reservable
        self._refuge = 0

    def balance(self) -> None:
        schedule = self.schedule
        sizes, budget, n = schedule.volumes.size, schedule.budget, schedule.n
        for server in schedule.crowded:
            heap, excess = schedule.evictable[server], schedule.board.load(server) - self.reservable
            while excess > 0 and heap and (size := heap[0] // n) < budget[server]:
                vertex = heappop(heap) % n
                if (
                    sizes[vertex] == size
                    and schedule.server[vertex] == server
                    and schedule.movable(vertex, server)
                ):
                    schedule.move(vertex, self._target(vertex, size, server), BALANCING)
                    budget[server] -= size
                    excess -= size
        schedule.crowded.clear()

    def _target(self, vertex: int, size: int, full: int) -> int:
        """A server with non-negative slack. The emptiest has some, since the mean load is k."""
        board, home = self.schedule.board, self.schedule.volumes.majority[vertex]
        if home != full and board.load(home) + size <= self.reservable:
            return home
        if board.load(self._refuge) + size > self.reservable:
            self._refuge = min(range(board.servers), key=board.load)
        return self._refuge
