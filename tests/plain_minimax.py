"""The game's value with no pruning at all: every merge, and every legal placement."""

from bisect import bisect_left
from fractions import Fraction
from functools import cache
from itertools import combinations, permutations


def plain_value(servers, k, capacity):
    """A position is a sorted tuple of pieces, each (count of each color, server)."""

    def canonical(position):
        return min(
            tuple(sorted((tuple(colors[c] for c in old), old.index(s)) for colors, s in position))
            for old in permutations(range(servers))
        )

    @cache
    def placements(pieces, room):
        """Every way to put these pieces on the servers, up to exchanging equal ones."""
        found = [((), (0,) * servers)]
        for colors in pieces:
            size = sum(colors)
            found = [
                ((*placed, (colors, s)), (*loads[:s], loads[s] + size, *loads[s + 1 :]))
                for placed, loads in found
                for s in range(servers)
                if loads[s] + size <= room and (not placed or placed[-1] <= (colors, s))
            ]
        return [placed for placed, _ in found]

    @cache
    def opt(pieces):
        costs = (sum(sum(colors) - colors[s] for colors, s in p) for p in placements(pieces, k))
        return min(costs, default=None)

    @cache
    def moves(position):
        """For each merge that keeps the promise: the price of each position it can lead to."""
        options = []
        for a, b in set(combinations(position, 2)):
            rest = list(position)
            rest.remove(a)
            rest.remove(b)
            merged = tuple(map(sum, zip(a[0], b[0], strict=True)))
            pieces = tuple(sorted([merged, *(colors for colors, _ in rest)]))
            if opt(pieces) is not None:
                prices = {}
                for placed in placements(pieces, capacity):
                    for here in {piece for piece in placed if piece[0] == merged}:
                        before = rest.copy()
                        for piece in without(placed, here):
                            if piece in before:
                                before.remove(piece)
                        before += [piece for piece in (a, b) if piece[1] != here[1]]
                        price, key = sum(sum(colors) for colors, _ in before), canonical(placed)
                        prices[key] = min(price, prices.get(key, price))
                options.append(prices)
        return options

    def without(placed, piece):
        index = placed.index(piece)
        return placed[:index] + placed[index + 1 :]

    def can_hold(ratio):
        @cache
        def gain(position):
            """The adversary's best cost to come less ratio·OPT, scaled to an integer."""
            stop = -ratio.numerator * opt(tuple(colors for colors, _ in position))
            replies = (
                min(price * ratio.denominator + gain(after) for after, price in prices.items())
                for prices in moves(position)
            )
            return max(stop, max(replies, default=stop))

        singles = [(tuple(int(c == s) for c in range(servers)), s) for s in range(servers)]
        return gain(canonical(singles * k)) <= 0

    n = servers * k
    ratios = sorted({Fraction(c, o) for o in range(1, n + 1) for c in range(o, n * n)})
    return ratios[bisect_left(ratios, True, key=can_hold)]
