"""Scored runs, and the experiments built from them."""
