"""Searches for a game that shows a player at its worst: fuzz, score and attack."""
