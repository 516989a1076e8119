"""Readers of edge files and placements, however they were saved (docs/files.md).

A new format gets a reader in formats/, and an entry in reading.py.
"""
