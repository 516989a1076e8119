"""The exact value of the game for randomized algorithms (docs/solving.md)."""
