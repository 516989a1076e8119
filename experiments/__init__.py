"""Many games: sweeps, the paper's claims, fuzzing, attacks, and the value of the game.

figures/ and reports/ present what they find.
"""
