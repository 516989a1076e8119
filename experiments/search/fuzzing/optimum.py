"""How much search a fuzzed game's OPT gets."""

from __future__ import annotations

from array import array
from dataclasses import dataclass

from ....game.general.rules import GeneralRules
from ....game.general.schedules import cost_of
from ....game.general.trace import GeneralOpt
from ....game.rules import Rules
from ....game.trace import Opt, Trace
from ....opt.general.optimum import GeneralSolver
from ....play.replay import optimum
from ....support.progress import Progress

_OPT_SECONDS = 1
_SCORED_VERTICES = 8  # in a larger general game, OPT takes far longer than the play


@dataclass(frozen=True)
class _NeverMoving:
    """The bounds on a general game's OPT that take no search: 0, and the cost of never moving."""

    rules: GeneralRules

    def optimum(self, ends: array[int], progress: Progress | None = None) -> GeneralOpt:
        return GeneralOpt(0, cost_of((), self.rules, ends), ())


def solver_for(rules: Rules, scored: bool) -> _NeverMoving | None:
    """None stands for the model's own. Unless `scored`, a general game gets no search for OPT."""
    return _NeverMoving(rules) if isinstance(rules, GeneralRules) and not scored else None


def worth_scoring(rules: Rules) -> bool:
    """Whether to search for OPT when no claim depends on it."""
    return rules.vertices <= _SCORED_VERTICES


def solved(trace: Trace, claim_at_stake: bool) -> Opt | None:
    """OPT after a longer search, or None where that would not repay its time."""
    if not isinstance(trace.rules, GeneralRules):
        return optimum(trace, strict=True, time_limit=_OPT_SECONDS)
    solver = GeneralSolver(trace.rules, _OPT_SECONDS)
    if claim_at_stake and solver.can_be_exact(len(trace)):
        return solver.optimum(trace.log.edges)
    return None
