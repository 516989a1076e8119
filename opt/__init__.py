"""Packing, and the exact offline optimum (docs/opt.md)."""
