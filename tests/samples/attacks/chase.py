# Make a guest too large for the slack, and pair up the vertices of each server that hosts it.
from partlab import Kit


def attack(board, rng):
    slack = board.capacity - board.k
    kit = Kit(board)
    guest, blocker = kit.part(1), kit.part(0)
    yield from guest.feed(2)
    yield from guest.feed(slack, color=0)
    yield from blocker.feed(1)
    yield from blocker.feed(slack, color=1)
    yield from guest.feed(slack)
    for _ in kit.rounds():
        yield from kit.lump(1, 3 * board.k // 64, 3)
        yield from kit.lump(guest.server, 2, slack)
