"""The seam at which a model of the game plugs in. Nothing above it builds a referee."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from .. import adversary, algorithms
from ..files.formats.traces import load_trace
from ..files.text import Text
from ..game.errors import Side
from ..game.referee import Offline, Referee
from ..game.rules import Rules
from ..game.trace import Trace
from ..opt.offline.optimum import Solver


@dataclass(frozen=True)
class Model:
    """All that differs from one model to another."""

    referee: type[Referee]
    solver: Callable[[Rules, float], Offline]
    """What finds OPT, within that many seconds."""
    most_opt: Callable[[Rules], int]
    """An upper bound on OPT in any legal game, for when the solver has found none."""
    built_in: Mapping[Side, Mapping[str, Any]]
    load_trace: Callable[[Text], Trace]


LEARNING = Model(
    Referee,
    lambda rules, seconds: Solver(rules.servers, rules.k, seconds),
    lambda rules: rules.vertices,  # OPT moves no vertex twice
    {"algorithm": algorithms.BUILT_IN, "adversary": adversary.BUILT_IN},
    load_trace,
)
_BY_RULES = {Rules: LEARNING}


def model_of(rules: Rules) -> Model:
    return _BY_RULES[type(rules)]
