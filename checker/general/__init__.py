"""The checks on traces and certificates of the general model."""
