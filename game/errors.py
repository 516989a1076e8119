"""What partlab raises on purpose. A broken rule, which carries its trace, is in breach.py."""

from typing import Literal

Side = Literal["algorithm", "adversary"]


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
