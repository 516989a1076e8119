"""Everything partlab raises on purpose."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from partlab.game.trace import Trace

Side = Literal["algorithm", "adversary"]
CRASHED = "it raised an exception"


class PartlabError(Exception):
    """The base of partlab's errors."""


class InputError(PartlabError, ValueError):
    """A parameter, plug-in spec or file cannot be used. The message names the cause and the fix."""


class OutOfRange(InputError):
    """A player is not defined for these values of ℓ, k and ε."""


class DoesNotPack(PartlabError):
    """It is proven that the pieces do not pack into the servers."""


class Foul(PartlabError):
    """A forbidden call to the board. It has no effect, and the referee reports it as a breach."""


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
