"""Readers for edge lists, Matrix Market, METIS, DIMACS and traces (docs/files.md)."""
