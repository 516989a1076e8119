"""OPT, and the nearest packing to any other placement (docs/proofs/opt.md)."""
