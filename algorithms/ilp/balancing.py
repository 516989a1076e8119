"""The balancing procedure for small pieces (Section 4.2)."""

from heapq import heappop

from .schedule import BALANCING, Schedule


class Balancer:
    """Class 0 gets whatever is not reserved for large pieces, so slack(s) = R − load(s)."""

    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self.reservable = schedule.volumes.constants.reservable
        self._refuge = 0

    def balance(self) -> None:
        schedule, load = self.schedule, self.schedule.board.load
        for server in schedule.crowded:
            heap = schedule.evictable[server]
            while heap and heap[0][0] < schedule.budget[server] and load(server) > self.reservable:
                size, vertex = heappop(heap)
                if (
                    schedule.volumes.size[vertex] == size
                    and schedule.board.piece(vertex).server == server
                    and schedule.movable(vertex, server)
                ):
                    schedule.move(vertex, self._target(vertex, size), BALANCING)
                    schedule.budget[server] -= size
        schedule.crowded.clear()

    def _target(self, vertex: int, size: int) -> int:
        """A server with non-negative slack. The emptiest has some, since the mean load is k."""
        board = self.schedule.board
        for server in self.schedule.volumes.majority[vertex], self._refuge:
            if board.load(server) + size <= self.reservable:
                return server
        self._refuge = min(range(board.servers), key=board.load)
        return self._refuge
