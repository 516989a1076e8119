"""Notice a player that draws from a global generator, which the game's seed does not fix."""

import ctypes
import random
import sys
from functools import cache
from typing import Any

_STATE_BYTES = 625 * 4  # the Mersenne Twister's 624 words, and its position in them
_known: dict[bytes, bool] = {}  # the last state seen, and whether it is unused


def global_chance() -> object:
    """Differs after any draw from the module `random` or from numpy's global generator."""
    return random.getstate(), _numpy_state()


def _numpy_state() -> object:
    """None until its first draw, since numpy may be imported only in the middle of a game."""
    module: Any = sys.modules.get("numpy.random")
    if not hasattr(module, "get_bit_generator"):
        return None
    generator = module.get_bit_generator()
    if type(generator) is not module.MT19937:
        return repr(module.get_state(legacy=False))
    # `get_state` takes a tenth of a tiny game, so it is asked only once the memory has changed.
    memory = ctypes.string_at(generator.ctypes.state_address, _STATE_BYTES)
    if memory not in _known:
        _, key, position, spare_normal, _ = module.get_state()
        if spare_normal:  # which the next draw would take without changing the memory
            return memory, spare_normal
        _known.clear()
        _known[memory] = (key[0], position) == _unused()
    return None if _known.get(memory) else memory


@cache
def _unused() -> tuple[int, int]:
    """Seeding from the system fixes the first word and the position, and any draw changes one."""
    import numpy as np

    state = np.random.MT19937().state["state"]
    return int(state["key"][0]), state["pos"]
