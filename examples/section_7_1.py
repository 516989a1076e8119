"""The rounds of the paper's Section 7.1, with its own stopping rule, which has a hole.

partlab prove examples/section_7_1.py -l 3 -k 16
partlab prove examples/section_7_1.py,mended=true -l 3 -k 16

The rule is tested before each round. With first_round=true, the first is played in any case.
"""

from collections import Counter

from partlab import OutOfRange


def attack(board, rng, mended=False, first_round=False):
    k, e = board.k, 1
    while e < board.capacity - k:
        e *= 2
    if board.servers < 3 or k < 8 * e or k % e:
        raise OutOfRange(f"it needs ℓ ≥ 3, and k a multiple of {e} that is at least {8 * e}")

    def join(vertices):
        return [(vertex, vertices[0]) for vertex in vertices[1:]]

    def is_deficient(color):
        held = Counter(board.piece(v).server for v in range(color * k, (color + 1) * k))
        main = min(held, key=lambda server: (-held[server], server))
        return sum(p.size for p in map(board.piece, small[color]) if p.server != main) >= e

    # One vertex of each small piece, for each color that is not finished.
    small = {c: list(range(c * k + 2 * e, (c + 1) * k)) for c in range(board.servers)}
    for color in small:
        yield from join(range(color * k, color * k + 2 * e))
    yield from join([0, k, 2 * k])

    while True:
        deficient = list(filter(is_deficient, small))
        if len(small if mended else deficient) < 2 and not first_round:  # the stopping rule
            return
        color, first_round = deficient[0], False
        waiting, small[color] = small[color], []
        while waiting and board.piece(waiting[0]).size < e:
            waiting.sort(key=lambda vertex: board.piece(vertex).server)
            small[color].append(waiting[0])
            yield waiting.pop(0), waiting.pop()
        if waiting or board.piece(small[color][0]).size >= e:
            yield from join(small.pop(color) + waiting + [color * k] * (color > 2))
