"""The baseline: read an edge file into scipy's union-find."""

import sys

from scipy.cluster.hierarchy import DisjointSet

pieces = DisjointSet()
with open(sys.argv[1]) as file:
    for line in file:
        u, v = map(int, line.split())
        pieces.add(u)
        pieces.add(v)
        pieces.merge(u, v)
print(pieces.n_subsets)
