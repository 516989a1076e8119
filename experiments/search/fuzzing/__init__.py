"""Find the smallest game that shows a player to be wrong (docs/tutorial.md)."""
