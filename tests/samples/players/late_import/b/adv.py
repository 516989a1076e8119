import rule


def attack(board, rng):
    yield 0, board.k
    return {"flip": rule.FLIP}
