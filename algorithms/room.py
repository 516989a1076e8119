"""Bring two pieces together on a full server, legally and without moving much."""

from collections.abc import Iterator, Sequence

from ..game.board import Board
from ..game.errors import DoesNotPack
from ..game.piece import Piece
from ..opt.offline.assignment import arrange
from ..opt.packing.fit import pack
from ..opt.packing.subsets import Sizes, subset_sums
from ..support.budget import Budget, Undecided
from .layout import Layout, Transfer, candidates, other_sizes, transfer

_LOCAL_WORK = 100_000
_PARTNERS = 8


def make_room(
    board: Board,
    guest: Piece | None = None,
    host: Piece | None = None,
    *,
    small: Piece | None = None,
    large: Piece | None = None,
) -> None:
    """Bring `guest` to `host`, and move others until no server is overloaded.

    Call it from `serve`, with its two pieces in either order. It tries to keep them on `host`'s
    server by evicting the least volume, then by an exchange with one other server, and only then
    repacks. It succeeds whenever the adversary has kept its promise. The keywords `small` and
    `large` are other names for `guest` and `host`.
    """
    twice, small, large = (guest and small) or (host and large), guest or small, host or large
    if twice or small is None or large is None or isinstance(large, int):
        raise TypeError("make_room takes the board, the piece that comes and the piece that stays")
    origin, server, pair = small.server, large.server, (small, large)
    board.move(small, server)
    needed = board.load(server) - board.capacity
    if needed <= 0:
        return
    evicted = lightest(other_sizes(board, server, pair), needed)
    if evicted and evict(board, evicted, server, origin, pair):
        return
    if evicted and (moves := _exchange(board, pair)):
        transfer(board, moves, pair)
    else:
        _repack(board, pair, origin)


def excess(board: Board, server: int) -> int:
    return board.load(server) - board.capacity


def lightest(sizes: Sizes, needed: int) -> Sizes | None:
    """The pieces of least volume that add up to `needed` or more, small ones if there is a tie."""
    if sizes.get(1, 0) >= needed:
        return {1: needed}
    # Either one piece suffices, or the best subset of the smaller ones stays below twice the need.
    alone, in_smaller = None, 0
    for size, count in sizes.items():
        if size < needed:
            in_smaller += size * count
        elif count and (alone is None or size < alone):
            alone = size
    if in_smaller >= needed:
        table = subset_sums({size: n for size, n in sizes.items() if size < needed}, 2 * needed)
        total = table.least_from(needed)
        if total is not None and (alone is None or total <= alone):
            return table.small_subset(total)
    return None if alone is None else {alone: 1}


def evict(board: Board, evicted: Sizes, source: int, first: int, pair: Sequence[Piece]) -> bool:
    """Move pieces of these sizes, but not `pair`, from `source` to where there is room.

    Server `first` is tried first. If some piece finds no room, nothing moves and this gives False.
    """
    if len(evicted) == 1 and first != source:  # nearly always, so it is worth a short cut
        ((size, number),) = evicted.items()
        if board.load(first) + size * number <= board.capacity:
            pieces = candidates(board, source, size, number, pair)
            for _ in range(number):
                board.move(pieces.pop(), first)
            return True
    moves = _rehome(board, evicted, source, first)
    if moves is not None:
        transfer(board, moves, pair)
    return moves is not None


def _rehome(board: Board, evicted: Sizes, source: int, first: int) -> list[Transfer] | None:
    left = dict(sorted(evicted.items(), reverse=True))
    moves = []
    for server in _by_room(board, first):
        room = -excess(board, server)
        for size, count in left.items():
            if server != source and (take := min(count, room // size)) > 0:
                moves.append(Transfer(source, server, size, take))
                left[size] -= take
                room -= take * size
        if not any(left.values()):
            return moves
    return None


def _by_room(board: Board, first: int) -> Iterator[int]:
    yield first  # most often enough, and then nothing is sorted
    yield from sorted((s for s in range(board.servers) if s != first), key=board.load)


def _exchange(board: Board, pair: tuple[Piece, Piece]) -> list[Transfer] | None:
    """The lightest swap with one other server that leaves both within capacity."""
    full = pair[1].server
    needed = excess(board, full)
    here = subset_sums(other_sizes(board, full, pair), board.capacity)
    best: tuple[int, list[Transfer]] | None = None
    for server in sorted(range(board.servers), key=board.load)[:_PARTNERS]:
        room = -excess(board, server)
        if room < needed:
            break
        there = subset_sums(board.sizes(server), board.capacity)
        back = there.least_from(0)
        while back is not None and (out := here.least_from(back + needed)) is not None:
            if out - back <= room:
                if best is None or out + back < best[0]:
                    moves = [Transfer(full, server, *lot) for lot in here.small_subset(out).items()]
                    moves += [Transfer(server, full, *x) for x in there.small_subset(back).items()]
                    best = out + back, moves
                break
            back = there.least_from(out - room)
    return best[1] if best else None


def _repack(board: Board, pair: tuple[Piece, Piece], origin: int) -> None:
    """Repack the 2, 4, 8, … roomiest servers. With all of them, the search has no limit."""
    full = pair[1].server
    order = [full, *(server for server in _by_room(board, origin) if server != full)]
    count = 1
    while count < board.servers:
        count = min(2 * count, board.servers)
        layout = Layout(board, order[:count], pair)
        budget = Budget() if count == board.servers else Budget(_LOCAL_WORK)
        try:
            bins = pack(layout.problem.sizes, count, board.capacity, budget)
        except Undecided:
            continue
        if bins is not None:
            layout.carry_out(arrange(layout.problem, bins))
            return
    raise DoesNotPack(f"the pieces do not fit {board.servers} servers of size {board.capacity}")
