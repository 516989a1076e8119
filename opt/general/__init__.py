"""OPT and the value of the game, in the general model."""
