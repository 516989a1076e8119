"""OPT, and the nearest packing to any other placement (docs/opt.md)."""
