"""The schedule: where pieces are, which servers are extraordinary, and what each move was for."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Set
from heapq import heappush

from ...game.board import Board
from ...game.piece import Piece
from .volumes import MIXED, Volumes

SMALL_TO_LARGE, ADJUSTING, BALANCING = "small_to_large", "adjusting", "balancing"

Reservations = Mapping[int, Counter[int]]
"""For the servers where it changes: how many free pieces of each class the server is to hold.

A large piece is free unless it is monochromatic for an ordinary server.
"""


class Schedule:
    def __init__(self, board: Board, volumes: Volumes) -> None:
        self.board, self.volumes = board, volumes
        servers = range(board.servers)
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
        self.evictable: list[list[tuple[int, int]]] = [[] for _ in servers]  # heaps by size
        self.abroad: list[list[int]] = [[] for _ in servers]  # by owner

        self._pair: tuple[Piece, ...] = ()
        self._moved: dict[int, tuple[Piece, int, str]] = {}
        if volumes.t == 1:
            for vertex, color in enumerate(volumes.majority):
                self.enter(vertex, color)

    def small_to_large(self, small: Piece, large: Piece) -> None:
        """Step I. Until the step ends, the two move as one piece under `large`'s name."""
        server = large.server
        self._leave(small.vertex, small.server)
        self._leave(large.vertex, server)
        if small.server != server:
            self._carry(small, server, SMALL_TO_LARGE)
        self._pair = large, small

    def merge_at_home(self, a: int, b: int, server: int) -> None:
        """Special Variant A for two wholly committed pieces: two slots become one."""
        large, committed = self.large[server], self.volumes.committed
        for vertex in a, b:
            pieces = large[server, committed[vertex]]
            del pieces[vertex]
            if not pieces:
                del large[server, committed[vertex]]
        large.setdefault((server, committed[a] + committed[b]), {})[b] = None

    def move(self, vertex: int, server: int, cause: str) -> None:
        piece = self.board.piece(vertex)
        if piece.server != server:
            self._leave(vertex, piece.server)
            for part in self._pair if piece is self._pair[0] else (piece,):
                self._carry(part, server, cause)
            self.enter(vertex, server)

    def close_step(self) -> None:
        """Book each piece's net move, as the referee counts it, to the first cause."""
        for piece, source, cause in self._moved.values():
            if piece.server != source:
                self.cost[cause] += piece.size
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
        owner, committed = volumes.owner(vertex), volumes.committed[vertex]
        if committed:
            self.large[server].setdefault((owner, committed), {})[vertex] = None
            if owner == MIXED or owner in self.extraordinary:
                self._add_free(server, committed)
            if owner != MIXED:
                self.hosts[owner][server] += committed
            return
        if self.movable(vertex, server):
            heappush(self.evictable[server], (volumes.size[vertex], vertex))
        if owner != MIXED and owner != server:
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
                    if 0 < self.volumes.size[piece.vertex] < self.volumes.t:
                        self.enter(piece.vertex, server)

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
        away = [v for v in self.abroad[server] if volumes.size[v] and volumes.owner(v) == server]
        self.abroad[server] = []
        for host in self.hosts[server].keys() - {server}:
            for (owner, _), pieces in self.large[host].items():
                if owner == server:
                    away += pieces
        for vertex in away:
            self.move(vertex, server, ADJUSTING)

    def _carry(self, piece: Piece, server: int, cause: str) -> None:
        self._moved.setdefault(piece.vertex, (piece, piece.server, cause))
        self.board.move(piece, server)
        self.carried[cause] += piece.size
        if cause != BALANCING:
            self.budget[server] += piece.size
            self.crowded[server] = None

    def _leave(self, vertex: int, server: int) -> None:
        if committed := self.volumes.committed[vertex]:
            owner = self.volumes.owner(vertex)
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
