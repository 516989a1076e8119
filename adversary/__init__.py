"""Adversaries. `BUILT_IN` feeds the command line, `list` and the tests."""

from partlab.adversary.doubling import doubling
from partlab.adversary.optimal import optimal
from partlab.adversary.pivot import pivot
from partlab.adversary.planted import planted
from partlab.adversary.yao import yao_matching, yao_servers
from partlab.game.players import Adversary

BUILT_IN: dict[str, Adversary] = {
    "doubling": doubling,
    "yao-servers": yao_servers,
    "yao-matching": yao_matching,
    "planted": planted,
    "pivot": pivot,
    "optimal-adversary": optimal,
}
