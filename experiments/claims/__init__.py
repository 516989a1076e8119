"""The paper's claims, the curves that test them, and their verdicts (docs/figures.md)."""
