"""The adversaries of the general model, one to a file."""

from ...game.players import Adversary

BUILT_IN: dict[str, Adversary] = {}
