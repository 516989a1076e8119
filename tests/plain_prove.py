"""A script's value with no pruning: every lazy reply, by vertices, each on a game of its own."""

from fractions import Fraction
from itertools import product

from helpers import brute_opt

from partlab import Algorithm, duel


def minimal(pieces, pair, servers, capacity):
    """`pieces` holds (size, server). Each reply is a set of (index, target)."""
    legal = []
    for targets in product(range(servers), repeat=len(pieces)):
        loads = [0] * servers
        for (size, _), target in zip(pieces, targets, strict=True):
            loads[target] += size
        if max(loads) <= capacity and targets[pair[0]] == targets[pair[1]]:
            moves = {(i, target) for i, target in enumerate(targets) if target != pieces[i][1]}
            legal.append(moves)
    kept = []
    for moves in sorted(legal, key=len):
        if not any(fewer < moves for fewer in kept):
            kept.append(moves)
    return kept


class Asked(BaseException):
    pass


def plain_forced(adversary, servers, k, epsilon):
    def value(replies, edges, cost):
        class Replay(Algorithm):
            def serve(self, board, small, large):
                if board.step > len(replies):
                    pieces = [p for server in range(servers) for p in board.pieces(server)]
                    raise Asked(pieces, small, large, board.capacity)
                for vertex, server in replies[board.step - 1]:
                    board.move(board.piece(vertex), server)

        here = Fraction(cost, brute_opt(servers, k, edges)) if cost else 1
        try:
            duel(Replay, adversary, servers, k, epsilon=epsilon)
        except Asked as asked:
            pieces, small, large, capacity = asked.args
        else:
            return here
        pair = pieces.index(small), pieces.index(large)
        following = (
            value(
                [*replies, [(pieces[i].vertex, target) for i, target in moves]],
                [*edges, (small.vertex, large.vertex)],
                cost + sum(pieces[i].size for i, _ in moves),
            )
            for moves in minimal([(p.size, p.server) for p in pieces], pair, servers, capacity)
        )
        return max(here, min(following))

    return value([], [], 0)
