"""Proven bounds on the best ratio: `solve` and `prove` (docs/solving.md, docs/proving.md)."""
