"""partlab duel greedy examples/adversary.py -l 4 -k 64"""


def attack(board, rng):
    """Double every piece in each round, joining pieces on different servers where possible."""
    pieces = list(range(board.servers * board.k))
    size = 1
    while board.k % (2 * size) == 0:
        pieces.sort(key=lambda vertex: board.piece(vertex).server)
        half = len(pieces) // 2
        yield from zip(pieces[:half], pieces[half:], strict=True)
        pieces = pieces[:half]
        size *= 2
