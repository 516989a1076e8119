"""Notice a draw from a global generator, which a game's seed does not fix."""

import random
import sys
from functools import cache
from typing import Any


def generator_states() -> object:
    """A value that differs after any draw from the module `random` or from numpy's generator."""
    return random.getstate(), _numpy_state()


def _numpy_state() -> object:
    """None until its first draw, since numpy may be imported only in the middle of a game."""
    module: Any = sys.modules.get("numpy.random")
    if not hasattr(module, "get_state"):
        return None
    state = module.get_state(legacy=False)
    if state["bit_generator"] != "MT19937":
        return repr(state)
    key, position = state["state"]["key"], state["state"]["pos"]
    return None if (key[0], position) == _unused() else (key.tobytes(), position, state["gauss"])


@cache
def _unused() -> tuple[int, int]:
    """Seeding from the system fixes the first word and the position, and any draw changes one."""
    import numpy as np

    state = np.random.MT19937().state["state"]
    return int(state["key"][0]), state["pos"]
