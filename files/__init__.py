"""Read people's edge files and placements, however they were saved (docs/files.md).

A new format gets a reader here, and an entry in formats.py.
"""
