"""Search for the worst input of one algorithm (docs/scoring.md)."""
