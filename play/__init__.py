"""One scored game: duel, replay, verify, and their results.

plugins/ turns specs into players. Whatever plays many games belongs in experiments/.
"""
