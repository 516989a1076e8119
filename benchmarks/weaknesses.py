"""Does attack find weaknesses that no built-in adversary was written for?

Each algorithm is homing with one bad habit. Arguments: the habits to try (by default all).
"""

import sys

import partlab
from partlab.algorithms.homing import Homing

SIZES = 3, 256


def fits(board, size, server):
    return board.load(server) + size <= board.capacity


def take_both(board, small, large, server):
    """Say whether the pair could go there without evicting anything."""
    if possible := fits(board, sum(p.size for p in (small, large) if p.server != server), server):
        board.move(small, server)
        board.move(large, server)
    return possible


class Fickle(Homing):
    """Follows the majority at once."""

    def serve(self, board, small, large):
        counts = [small.colors.get(c, 0) + large.colors.get(c, 0) for c in range(board.servers)]
        if not take_both(board, small, large, counts.index(max(counts))):
            super().serve(board, small, large)


class ShyOfThree(Homing):
    """A piece of three colors goes to the smaller piece."""

    def serve(self, board, small, large):
        if len(large.colors) < 3 or not take_both(board, small, large, small.server):
            super().serve(board, small, large)


class LikesPairs(Homing):
    """A mixed piece goes to a piece of two vertices."""

    def serve(self, board, small, large):
        odd = small.size == 2 and len(large.colors) > 1
        if not odd or not take_both(board, small, large, small.server):
            super().serve(board, small, large)


class Balances(Homing):
    """After each edge, a mixed piece goes to the emptiest server."""

    def serve(self, board, small, large):
        emptiest = min(range(board.servers), key=board.load)
        if len(large.colors) < 2 or not take_both(board, small, large, emptiest):
            super().serve(board, small, large)


class Restless(Homing):
    """While a vertex is away from home, two servers trade everything at every fiftieth edge."""

    edges = 0

    def serve(self, board, small, large):
        self.edges += 1
        if board.cost and not self.edges % 50:
            for piece in board.pieces(0) + board.pieces(1):
                board.move(piece, 1 - piece.server)
        super().serve(board, small, large)


class EvictsTheLargest(Homing):
    """Prefers to evict the largest piece that fits elsewhere."""

    def _relieve(self, board, pair, origin):
        pieces = [p for p in board.pieces(pair[1].server) if p not in pair]
        fitting = [p for p in pieces if fits(board, p.size, origin)]
        if not fitting:
            return super()._relieve(board, pair, origin)
        board.move(max(fitting, key=lambda piece: piece.size), origin)
        return True


class StaysWhenLarge(Homing):
    """A piece of more than 12 vertices never goes home."""

    def serve(self, board, small, large):
        if large.size > 12:
            partlab.make_room(board, small, large)
        else:
            super().serve(board, small, large)


HABITS = [Fickle, ShyOfThree, LikesPairs, Balances, Restless, EvictsTheLargest, StaysWhenLarge]

if __name__ == "__main__":
    print("| Habit | `score` | `attack` |\n|---|---|---|")
    for habit in HABITS:
        if habit.__name__ in sys.argv[1:] or not sys.argv[1:]:
            (scored,) = partlab.score(habit, *SIZES).scores
            found = partlab.attack(habit, *SIZES)
            print(f"| {habit.__doc__} | {float(scored.worst):,.0f} | {float(found.ratio):,.0f} |")
