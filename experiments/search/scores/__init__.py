"""How bad can an algorithm get? Every adversary, at its worst options (docs/scoring.md)."""
