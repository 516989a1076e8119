"""The adversaries of the general model, one to a file. The registry adds `repeat`."""

from ...game.players import Adversary
from .drift import drift
from .optimal import optimal
from .ring import ring
from .trickle import trickle

BUILT_IN: dict[str, Adversary] = {
    "ring": ring,
    "drift": drift,
    "trickle": trickle,
    "optimal-adversary": optimal,
}
