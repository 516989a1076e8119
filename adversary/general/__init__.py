"""The adversaries of the general model, one to a file."""

from ...game.players import Adversary
from .optimal import optimal

BUILT_IN: dict[str, Adversary] = {
    "optimal-adversary": optimal,
}
