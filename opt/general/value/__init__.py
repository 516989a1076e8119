"""The best deterministic ratio in the general model (docs/proofs/general-value.md).

Only `sizes` may be imported early, since the other files need numpy.
"""
