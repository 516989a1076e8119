"""Algorithms that are right but for one realistic fault, which few games trigger."""

import random

from partlab import Algorithm, make_room
from partlab.algorithms.greedy import Greedy
from partlab.algorithms.ilp.algorithm import IlpDeterministic
from partlab.algorithms.ilp.schedule import Schedule


def room(board, server):
    return board.capacity - board.load(server)


class OffByOne(Greedy):
    """Only when it moves the larger piece."""

    def serve(self, board, small, large):
        if (
            room(board, large.server) < small.size
            and room(board, small.server) == large.size - 1 > 0
        ):
            board.move(large, small.server)
        else:
            super().serve(board, small, large)


class RoundsCapacityUp(Greedy):
    def serve(self, board, small, large):
        if board.load(large.server) + small.size <= round(board.k * (1 + board.epsilon)):
            board.move(small, large.server)
        else:
            super().serve(board, small, large)


class EvictsTheMergingPiece(Greedy):
    """Swaps with a piece of equal size, which may be `large` itself."""

    def serve(self, board, small, large):
        twins = board.pieces(large.server, size=small.size)
        if (
            small.server != large.server
            and small.size > 1
            and room(board, large.server) < small.size
            and twins
        ):
            origin = small.server
            board.move(small, large.server)
            board.move(twins[0], origin)
        else:
            super().serve(board, small, large)


class CountsOnASingleVertex(Greedy):
    def serve(self, board, small, large):
        if small.server != large.server and small.size == 1 and not room(board, large.server):
            victim = next(p for p in board.pieces(large.server, size=1) if p is not large)
            origin = small.server
            board.move(small, large.server)
            board.move(victim, origin)
        else:
            super().serve(board, small, large)


class DividesBySlack(Greedy):
    def serve(self, board, small, large):
        if small.server != large.server and len(large.colors) > 1:
            self.pressure = small.size / (board.capacity - board.k)
        super().serve(board, small, large)


class KeepsAStalePiece(Greedy):
    """Sends the last piece it moved back home, though it may since have been absorbed."""

    def start(self, board, rng):
        self.last = None

    def serve(self, board, small, large):
        last, self.last = self.last, small if small.size > 1 else None
        if last is not None and last.size <= room(board, home := last.vertex // board.k):
            board.move(last, home)
        super().serve(board, small, large)


class TrustsThreeColors(Greedy):
    def serve(self, board, small, large):
        if len(large.colors) > 1:
            first, second = large.colors
            self.rivals = first, second
        super().serve(board, small, large)


class BreaksTiesByTheSeed(Greedy):
    def start(self, board, rng):
        self.rng = rng

    def serve(self, board, small, large):
        swap = small.size == large.size > 1 and self.rng.random() < 0.5
        super().serve(board, *((large, small) if swap else (small, large)))


class UsesGlobalChance(Algorithm):
    def serve(self, board, small, large):
        swap = small.size == large.size > 1 and random.random() < 0.5
        make_room(board, *((large, small) if swap else (small, large)))


class SharesItsMemory(Greedy):
    seen = set()  # noqa: RUF012

    def serve(self, board, small, large):
        key = small.vertex, large.vertex, small.size, large.size
        if key in self.seen and small.size > 1:
            small, large = large, small
        self.seen.add(key)
        super().serve(board, small, large)


class LoopsWhenAllAreFull(Greedy):
    def serve(self, board, small, large):
        server = 0
        while small.size > 2 and small.server != large.server and not room(board, server):
            server = (server + 1) % board.servers
        super().serve(board, small, large)


class OverflowsAByte(Greedy):
    def serve(self, board, small, large):
        if small.size % 256 <= room(board, large.server):
            board.move(small, large.server)
        else:
            super().serve(board, small, large)


class NeverBalances(IlpDeterministic):
    def start(self, board, rng):
        super().start(board, rng)
        self.balancer.balance = lambda: None


class LiteralSchedule(Schedule):
    def movable(self, vertex, server):
        volumes = self.volumes
        size, natives = volumes.size[vertex], volumes.natives[vertex]
        far = natives * volumes.k <= (volumes.k - 2 * volumes.t) * size
        return far or volumes.majority[vertex] in self.extraordinary


class LiterallyMovable(IlpDeterministic):
    schedule_type = LiteralSchedule


# With the checks that may catch each, and whether six edges are enough to show it.
FAULTS = {
    OffByOne: ({"capacity"}, True),
    RoundsCapacityUp: ({"capacity"}, True),
    EvictsTheMergingPiece: ({"pieces together"}, True),
    CountsOnASingleVertex: ({"exception"}, True),
    DividesBySlack: ({"exception"}, True),
    KeepsAStalePiece: ({"legal calls"}, True),
    TrustsThreeColors: ({"exception"}, True),
    BreaksTiesByTheSeed: ({"deterministic"}, True),
    UsesGlobalChance: ({"repeatable"}, False),
    SharesItsMemory: ({"repeatable", "deterministic"}, False),
    LoopsWhenAllAreFull: ({"time limit"}, False),
    OverflowsAByte: ({"capacity"}, False),
    NeverBalances: ({"capacity"}, False),
}
