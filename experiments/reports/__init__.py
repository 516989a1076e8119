"""The files that a study leaves: its tables and its HTML report."""
