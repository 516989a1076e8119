from collections.abc import Sequence
from random import Random

from ..game.board import Board
from ..game.piece import Piece
from ..game.players import Algorithm
from ..opt.packing.subsets import volume
from .layout import other_sizes
from .room import evict, excess, lightest, make_room


class Homing(Algorithm):
    """Smaller to larger, and home to its majority once a piece has paid for half the trip.

    Legal on every game that keeps the promise, and free when OPT is 0. No ratio is proved.
    """

    deterministic = True

    def start(self, board: Board, rng: Random) -> None:
        self._paid: dict[int, int] = {}  # by vertex: spent on merges since the piece's last trip

    def serve(self, board: Board, small: Piece, large: Piece) -> None:
        paid = self._paid.pop(small.vertex, 0) + self._paid.pop(large.vertex, 0)
        origin, server, pair = small.server, large.server, (small, large)
        if origin != server:
            paid += small.size
            board.move(small, server)
            if 2 * paid >= small.size + large.size and _settle(board, pair, _home(pair)):
                return
            while excess(board, large.server) > 0:
                if not self._relieve(board, pair, origin):
                    make_room(board, small, large)
        if paid:
            self._paid[large.vertex] = paid

    def _relieve(self, board: Board, pair: tuple[Piece, Piece], origin: int) -> bool:
        """Move the lightest thing off the pair's server, which may be the pair itself."""
        server = pair[1].server
        evicted = lightest(other_sizes(board, server, pair), excess(board, server))
        heavy = evicted is None or volume(evicted) > pair[0].size + pair[1].size
        if heavy and self._lodge(board, pair):
            return True
        if evicted is None:
            return False
        if evict(board, evicted, server, origin, pair):
            return True
        heaviest = board.pieces(server, size=max(evicted), limit=3)
        return self._lodge(board, [p for p in heaviest if p not in pair][:1])

    def _lodge(self, board: Board, guests: Sequence[Piece]) -> bool:
        return _settle(board, guests, _home(guests)) or any(
            _settle(board, guests, host) for host in self._hosts(board)
        )

    def _hosts(self, board: Board) -> list[int]:
        return sorted(range(board.servers), key=board.load)


class HomingRandomized(Homing):
    """As homing, but a piece that fits nowhere goes to a host drawn at random.

    Legal on every game that keeps the promise, and free when OPT is 0. No ratio is proved.
    """

    deterministic = False

    def start(self, board: Board, rng: Random) -> None:
        super().start(board, rng)
        self._rng = rng

    def _hosts(self, board: Board) -> list[int]:
        return self._rng.sample(range(board.servers), board.servers)


def _home(pieces: Sequence[Piece]) -> int:
    """Their commonest color. On a tie, the server that they are on."""
    colors: dict[int, int] = {}
    here = pieces[0].server
    for piece in pieces:
        for color, count in piece.colors.items():
            colors[color] = colors.get(color, 0) + count
    home = max(colors, key=colors.__getitem__)
    return here if colors[home] == colors.get(here) else home


def _settle(board: Board, guests: Sequence[Piece], host: int) -> bool:
    """Take the guests to another server, if at most twice their volume must make way there."""
    source, size = guests[0].server, sum(guest.size for guest in guests)
    if host == source:
        return False
    needed = excess(board, host) + size
    for guest in guests:
        board.move(guest, host)
    if needed <= 0:
        return True
    sizes = other_sizes(board, host, guests)
    displaced = lightest(sizes, needed)
    if displaced and max(displaced) > -excess(board, source):  # only then look at every server
        room = board.capacity - min(map(board.load, range(board.servers)))
        displaced = lightest({s: n for s, n in sizes.items() if s <= room}, needed)
    if (
        displaced
        and volume(displaced) <= 2 * size
        and evict(board, displaced, host, source, guests)
    ):
        return True
    for guest in guests:
        board.move(guest, source)
    return False
