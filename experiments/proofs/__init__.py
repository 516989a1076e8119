"""One script against every algorithm (docs/proving.md)."""
