"""The game: rules, pieces, board, referee and traces.

Everything else builds on it, and it imports no other folder.
"""
