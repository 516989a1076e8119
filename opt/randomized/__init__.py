"""The exact value of the game for randomized algorithms (docs/proofs/solving.md)."""
