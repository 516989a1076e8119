"""The general model: a remote request costs 1, a move costs α, and nothing must stay together."""
