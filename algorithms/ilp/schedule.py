"""The schedule: where pieces are, which servers are extraordinary, and what each move was for."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Set
from heapq import heappush

from ...game.board import Board
from .volumes import MIXED, Volumes

SMALL_TO_LARGE, ADJUSTING, BALANCING = "small_to_large", "adjusting", "balancing"

Reservations = Mapping[int, Counter[int]]
"""For the servers where it changes: how many free pieces of each class the server is to hold.

A large piece is free unless it is monochromatic for an ordinary server.
"""


class Schedule:
    """Where the pieces are, and what is reserved for them. A piece is known by its `vertex`."""

    def __init__(self, board: Board, volumes: Volumes) -> None:
        self.board, self.volumes = board, volumes
        servers = range(board.servers)
        self.server = volumes.majority.copy()  # where each piece is
        self.extraordinary: Set[int] = frozenset()
        self.budget = [0] * board.servers
        self.crowded: dict[int, None] = {}  # the servers that this step must balance
        self.cost = {SMALL_TO_LARGE: 0, ADJUSTING: 0, BALANCING: 0}
        self.carried = dict(self.cost)  # also the moves that the same step repeats or undoes

        # Large pieces by server, then by (owner, class); and committed volume on each server.
        self.large: list[dict[tuple[int, int], dict[int, None]]] = [{} for _ in servers]
        self.free_volume = [0] * board.servers
        self.hosts: list[Counter[int]] = [Counter() for _ in servers]  # by owner
        # Small pieces. Entries are checked when they are taken, so none is ever searched for.
        self.evictable: list[list[int]] = [[] for _ in servers]  # heaps of size · n + vertex
        self.n = len(self.server)
        self.abroad: list[list[int]] = [[] for _ in servers]  # by owner

        self._small = self._large = -1
        self._moved: dict[int, tuple[int, str]] = {}  # in this step: from where, and why first
        if volumes.t == 1:
            for vertex, color in enumerate(volumes.majority):
                self.enter(vertex, color)

    def small_to_large(self, small: int, large: int) -> None:
        """Step I. Until the step ends, the two move as one piece under `large`'s name."""
        if self.volumes.committed[large]:
            self._leave(small)
            self._leave(large)
        if self.server[small] != self.server[large]:
            self._carry(small, self.server[large], SMALL_TO_LARGE)
        self._small, self._large = small, large

    def merge_at_home(self, a: int, b: int, server: int) -> int:
        """Steps II and III where two pieces of an ordinary server's color alone make a large one.

        Nothing moves. Gives the volume newly committed.
        """
        large, committed = self.large[server], self.volumes.committed
        for vertex in a, b:
            if committed[vertex]:
                key = server, committed[vertex]
                del large[key][vertex]
                if not large[key]:
                    del large[key]
        if fresh := self.volumes.merge_at_home(a, b, server):
            self.hosts[server][server] += fresh
        large.setdefault((server, committed[b]), {})[b] = None
        return fresh

    def move(self, vertex: int, server: int, cause: str) -> None:
        if self.server[vertex] != server:
            if self.volumes.committed[vertex]:
                self._leave(vertex)
            self._carry(vertex, server, cause)
            if vertex == self._large:
                self._carry(self._small, server, cause)
            self.enter(vertex, server)

    def close_step(self) -> None:
        self._moved.clear()

    def movable(self, vertex: int, server: int) -> bool:
        """Whether balancing may evict this small piece. The paper's definition is too narrow."""
        volumes = self.volumes
        if server in self.extraordinary or volumes.majority[vertex] != server:
            return True
        size = volumes.size[vertex]
        return (size - volumes.natives[vertex]) * volumes.k >= 2 * volumes.t * size

    def enter(self, vertex: int, server: int) -> None:
        """Record that a new or moved piece is on this server."""
        volumes = self.volumes
        owner, committed = volumes.owner[vertex], volumes.committed[vertex]
        if committed:
            self.large[server].setdefault((owner, committed), {})[vertex] = None
            if owner == MIXED or owner in self.extraordinary:
                self._add_free(server, committed)
            if owner != MIXED:
                self.hosts[owner][server] += committed
            return
        if self.movable(vertex, server):
            heappush(self.evictable[server], volumes.size[vertex] * self.n + vertex)
        if owner != server and owner != MIXED:
            self.abroad[owner].append(vertex)

    def adopt(self, extraordinary: Set[int], reservations: Reservations) -> None:
        """Change over to a new ILP solution. Every piece that may stay does."""
        before, self.extraordinary = self.extraordinary, extraordinary
        for owner in before ^ extraordinary:
            self.volumes.changes.servers.add(owner)
            for server, volume in self.hosts[owner].items():
                self._add_free(server, volume if owner in extraordinary else -volume)
        for server in sorted(before - extraordinary):
            self._call_home(server)
        if self.volumes.t > 1:
            for server in sorted(extraordinary - before):
                self.crowded[server] = None
                for piece in self.board.pieces(server):
                    if 0 < self.volumes.size[vertex := piece.vertex] < self.volumes.t:
                        self.enter(vertex, server)

        leaving: dict[int, list[int]] = defaultdict(list)
        wanted = {}
        for server, reserved in reservations.items():
            wanted[server] = left = reserved.copy()
            # A server's own pieces are the last to go.
            for key in sorted(self.large[server], key=lambda key: key[0] != server):
                owner, size = key
                if owner == MIXED or owner in extraordinary:
                    pieces = self.large[server][key]
                    kept = min(left[size], len(pieces))
                    left[size] -= kept
                    leaving[size] += _last(pieces, len(pieces) - kept)
        for server, left in wanted.items():
            for size in left.elements():
                self.move(leaving[size].pop(), server, ADJUSTING)

    def _add_free(self, server: int, volume: int) -> None:
        self.free_volume[server] += volume
        self.volumes.changes.servers.add(server)

    def _call_home(self, server: int) -> None:
        """Property 3: an ordinary server holds all of its monochromatic pieces."""
        volumes = self.volumes
        away = [v for v in self.abroad[server] if volumes.size[v] and volumes.owner[v] == server]
        self.abroad[server] = []
        for host in self.hosts[server].keys() - {server}:
            for (owner, _), pieces in self.large[host].items():
                if owner == server:
                    away += pieces
        for vertex in away:
            self.move(vertex, server, ADJUSTING)

    def _carry(self, vertex: int, server: int, cause: str) -> None:
        """Only a piece's net move in a step costs, as for the referee. Its first cause pays."""
        piece, source = self.board.piece(vertex), self.server[vertex]
        self.board.move(piece, server)
        self.server[vertex], size = server, piece.size
        self.carried[cause] += size
        if vertex in self._moved:
            start, first = self._moved[vertex]
            self.cost[first] += size * ((server != start) - (source != start))
        else:
            self._moved[vertex] = source, cause
            self.cost[cause] += size
        if cause != BALANCING:
            self.budget[server] += piece.size
            self.crowded[server] = None

    def _leave(self, vertex: int) -> None:
        if committed := self.volumes.committed[vertex]:
            owner, server = self.volumes.owner[vertex], self.server[vertex]
            pieces = self.large[server][owner, committed]
            del pieces[vertex]
            if not pieces:
                del self.large[server][owner, committed]
            if owner == MIXED or owner in self.extraordinary:
                self._add_free(server, -committed)
            if owner != MIXED:
                self.hosts[owner][server] -= committed
                if not self.hosts[owner][server]:
                    self.hosts[owner].pop(server)


def _last(pieces: dict[int, None], count: int) -> list[int]:
    """Popping and putting back, because iterating wades through a dict's deleted entries."""
    taken = [pieces.popitem()[0] for _ in range(count)]
    pieces.update(dict.fromkeys(taken))
    return taken
