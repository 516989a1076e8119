"""Means over seeds, their intervals, and edges that are frozen for them."""
