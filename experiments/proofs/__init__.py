"""Proven bounds on the best ratio: `solve` and `prove` (docs/proving.md)."""
