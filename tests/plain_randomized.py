"""The randomized game as one linear program on named vertices: no symmetry, and no laziness."""

from functools import cache
from itertools import combinations, count, product

from scipy.optimize import linprog
from scipy.sparse import coo_array


def every_input(servers, k):
    """Every sequence of merges that keeps the promise. A merge is the set of vertices it joins."""
    found = [()]
    for merges in found:
        for a, b in combinations(pieces_after(servers * k, merges), 2):
            if placements(servers, k, pieces_after(servers * k, (*merges, a | b))):
                found.append((*merges, a | b))
    return found


def pieces_after(n, merges):
    pieces = {frozenset([v]) for v in range(n)}
    for merged in merges:
        pieces = {piece for piece in pieces if not piece <= merged} | {merged}
    return frozenset(pieces)


@cache
def placements(servers, room, pieces):
    """Each gives the server of every vertex."""
    found = []
    for targets in product(range(servers), repeat=len(pieces)):
        at = {v: server for piece, server in zip(pieces, targets, strict=True) for v in piece}
        if all(list(at.values()).count(server) <= room for server in range(servers)):
            found.append(tuple(at[v] for v in sorted(at)))
    return found


def distance(p, q):
    return sum(a != b for a, b in zip(p, q, strict=True))


def plain_ratio(servers, k, capacity, inputs):
    """The best ratio on these inputs and their beginnings, as a float. Variable 0 is the ratio."""
    home = tuple(v // k for v in range(servers * k))
    variables, equal, at_most = count(2), [], []
    # By input: for each placement the variables that flow into it, and the cost so far.
    arriving, cost = {(): {home: [1]}}, {(): {}}
    for merges in sorted({m[:i] for m in inputs for i in range(1, len(m) + 1)}, key=len):
        pieces = pieces_after(servers * k, merges)
        arriving[merges] = {q: [] for q in placements(servers, capacity, pieces)}
        paid = dict(cost[merges[:-1]])
        for p, before in arriving[merges[:-1]].items():
            equal.append(dict.fromkeys(before, -1))
            for q, into in arriving[merges].items():
                into.append(flow := next(variables))
                equal[-1][flow], paid[flow] = 1, distance(p, q)
        cost[merges] = paid
        at_most.append({**paid, 0: -min(distance(home, q) for q in placements(servers, k, pieces))})
    width = next(variables)

    def matrix(rows):
        i, j, c = zip(*((i, j, c) for i, r in enumerate(rows) for j, c in r.items()), strict=True)
        return coo_array((c, (i, j)), (len(rows), width)), [0] * len(rows)

    bounds = [(1, None), (1, 1)] + [(0, None)] * (width - 2)
    return linprog([1] + [0] * (width - 1), *matrix(at_most), *matrix(equal), bounds).fun
