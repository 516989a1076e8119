"""Exact solvers: packing/ (do the pieces fit?), offline/ (OPT), and minimax/ and randomized/ (the
value of the game). Beside them is the interface to HiGHS that they share.
"""
