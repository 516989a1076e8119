"""Plumbing that knows no game: atomic writes, deadlines, interrupts and child processes."""
