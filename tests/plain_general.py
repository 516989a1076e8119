"""The general model, written as plainly as possible, and players that tests share."""

from hypothesis import strategies as st

from partlab import GeneralAlgorithm

ORDERS = ["pay-first", "move-first"]


class Pull(GeneralAlgorithm):
    deterministic = True

    def serve(self, board, u, v):
        if board.load(board.server(v)) < board.capacity:
            board.move(u, board.server(v))


class Shuffle(GeneralAlgorithm):
    """Swaps random vertices, and sometimes back again within the step."""

    def serve(self, board, u, v):
        for _ in range(self.rng.randrange(3)):
            a, b = (self.rng.randrange(board.servers * board.k) for _ in range(2))
            servers = board.server(b), board.server(a)
            board.move(a, servers[0])
            board.move(b, servers[1])


def apart(board, rng):
    while True:
        yield board.vertices(0)[0], board.vertices(1)[0]


def plain_cost(placements, requests, alpha, order):
    """`placements` has the first placement, and then the one after each step."""
    cost = 0
    for (u, v), before, after in zip(requests, placements, placements[1:], strict=False):
        seen = before if order == "pay-first" else after
        moved = sum(a != b for a, b in zip(before, after, strict=True))
        cost += (seen[u] != seen[v]) + alpha * moved
    return cost


@st.composite
def general_games(draw):
    """The keyword arguments of a duel, and its requests."""
    servers, k = draw(st.sampled_from([(1, 2), (2, 1), (2, 2), (2, 3), (3, 2)]))
    vertex = st.integers(0, servers * k - 1)
    game = {"servers": servers, "k": k, "epsilon": draw(st.sampled_from(["0", "1/2", "1"]))}
    game |= {"alpha": draw(st.integers(1, 3)), "order": draw(st.sampled_from(ORDERS))}
    return game, draw(st.lists(st.tuples(vertex, vertex), max_size=30))
