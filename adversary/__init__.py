"""Adversaries: one construction to a file. search/ has what builds games by machine.

`BUILT_IN` feeds the command line, `list` and the tests.
"""

from ..game.players import Adversary
from .block_pivot import block_pivot
from .certified import certified
from .chase import chase
from .crowd import crowd
from .doubling import doubling
from .lodger import lodger
from .optimal import optimal
from .ping_pong import ping_pong
from .pivot import pivot
from .planted import planted
from .seed_swap import seed_swap
from .staircase import staircase
from .tug import tug
from .yao import yao_matching, yao_servers

BUILT_IN: dict[str, Adversary] = {
    "doubling": doubling,
    "yao-servers": yao_servers,
    "yao-matching": yao_matching,
    "planted": planted,
    "pivot": pivot,
    "tug": tug,
    "seed-swap": seed_swap,
    "ping-pong": ping_pong,
    "staircase": staircase,
    "lodger": lodger,
    "crowd": crowd,
    "block-pivot": block_pivot,
    "chase": chase,
    "certified": certified,
    "optimal-adversary": optimal,
}
