"""Many games, run in parallel and kept in a store (docs/sweeps.md)."""
