"""A broken rule, with the game that led to it."""

from ..support.errors import PartlabError
from .errors import Rule, Side
from .trace import Trace


class RuleBroken(PartlabError):
    """One side broke a rule, or its code raised an exception (then the `__cause__`).

    `step` counts merging edges from 1 and is 0 during `start`. `server` is None where the rule
    concerns no server. `trace` holds the game up to that step.
    """

    def __init__(
        self,
        side: Side,
        step: int,
        reason: str,
        server: int | None = None,
        trace: Trace | None = None,
        rule: Rule = Rule.CALLS,
    ) -> None:
        super().__init__(side, step, reason, server, trace, rule)
        self.side = side
        self.step = step
        self.reason = reason
        self.server = server
        self.trace = trace
        self.rule = rule

    @property
    def crashed(self) -> bool:
        """Whether the side's own code raised an exception."""
        return self.rule is Rule.EXCEPTION

    def __str__(self) -> str:
        return f"the {self.side} broke a rule at step {self.step}: {self.reason}"
