"""OPT where packing is so tight that the integer program stalls (docs/opt.md)."""
