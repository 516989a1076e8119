"""Processor time of a game, and of the baseline: a bare union-find on the same edges.

Usage: union_find.py duel|replay ALGORITHM ADVERSARY SERVERS K. Prints both times, in seconds.
"""

import sys
import time

import partlab

ROUNDS = 3
BASELINE_RUNS = 10  # on each side of a game, since one run is too short to meet the same noise


def union_find(edges, vertices):
    """Union by size, with path halving."""
    parent, size = list(range(vertices)), [1] * vertices
    for u, v in edges:
        while parent[u] != u:
            parent[u] = u = parent[parent[u]]
        while parent[v] != v:
            parent[v] = v = parent[parent[v]]
        if u != v:
            if size[u] > size[v]:
                u, v = v, u
            parent[u] = v
            size[v] += size[u]


def seconds(action, runs=1):
    began = time.process_time()
    for _ in range(runs):
        action()
    return (time.process_time() - began) / runs


def times(command, algorithm, adversary, servers, k):
    """The round with the median ratio."""
    # This first game also does the imports, so that the others are not charged for them.
    edges = list(partlab.duel(algorithm, adversary, servers, k).trace.edges())

    def game():
        if command == "replay":
            partlab.replay(algorithm, edges, servers, k, strict=True)
        else:
            partlab.duel(algorithm, adversary, servers, k)

    def baseline():
        return seconds(lambda: union_find(edges, servers * k), BASELINE_RUNS)

    rounds = []
    for _ in range(ROUNDS):
        before, ours, after = baseline(), seconds(game), baseline()
        rounds.append((ours, (before + after) / 2))
    return sorted(rounds, key=lambda pair: pair[0] / pair[1])[ROUNDS // 2]


if __name__ == "__main__":
    print(*times(*sys.argv[1:4], *map(int, sys.argv[4:])))
