"""The exact value of the game at small sizes (docs/proving.md)."""
