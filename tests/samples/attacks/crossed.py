# Two pieces each fill the other's home. Going home only if it fits gives a ratio of 116.
from partlab import Kit


def attack(board, rng):
    k = board.k
    slack = board.capacity - board.k
    m = k // 64 + 1
    kit = Kit(board)
    c = kit.part(0)
    d = kit.part(1)
    yield from d.feed(2 * m, color=0)
    yield from c.feed(2 * m, color=1)
    for _ in kit.rounds():
        yield from c.feed(1)
    yield from d.feed(slack + 3)
    for _ in kit.rounds():
        yield from kit.lump(1, 2, 163 * slack // 64)
