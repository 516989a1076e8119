"""A broken rule, with the game that led to it."""

from .errors import PartlabError, Side
from .trace import Trace

CRASHED = "it raised an exception"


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
    ) -> None:
        super().__init__(side, step, reason, server, trace)
        self.side = side
        self.step = step
        self.reason = reason
        self.server = server
        self.trace = trace

    @property
    def crashed(self) -> bool:
        """Whether the side's own code raised an exception."""
        return self.reason.startswith(CRASHED)

    def __str__(self) -> str:
        return f"the {self.side} broke a rule at step {self.step}: {self.reason}"
