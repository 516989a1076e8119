"""OPT where packing is so tight that the integer program stalls.

With hardly any single vertices, the pieces must add up to almost exactly k on every server, and
the program's bound, which lets a piece be cut to fit, is weak. Here pieces stay whole: each gets
a price, and each server chooses its best filling, which is a knapsack problem. Any prices give a
lower bound (docs/proofs/opt.md).

Annealing finds a first packing, and diving better ones. Pricing finds the prices, the tree splits
the packings into cases, and listing settles games with few fillings. Online algorithms use none
of this, since their games must not depend on the clock.
"""
