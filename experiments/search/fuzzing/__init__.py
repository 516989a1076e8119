"""Find the smallest game that shows a player to be wrong (docs/fuzzing.md)."""
