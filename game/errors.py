"""The errors of a game. A broken rule, which carries its trace, is in breach.py."""

from enum import StrEnum
from typing import Literal

from ..support.errors import InputError, PartlabError

Side = Literal["algorithm", "adversary"]


class OutOfRange(InputError):
    """A player is not defined for these values of ℓ, k and ε."""


class DoesNotPack(PartlabError):
    """It is proven that the pieces do not pack into the servers."""


class Rule(StrEnum):
    """The rule that a player broke. The values are the fuzzer's names for its checks."""

    TOGETHER = "pieces together"
    CAPACITY = "capacity"
    PROMISE = "promise"
    CALLS = "legal calls"
    EXCEPTION = "exception"
    TIME = "time limit"


class Foul(PartlabError):
    """A forbidden act of a player. It has no effect, and the referee reports it as a breach."""

    def __init__(self, reason: str, rule: Rule = Rule.CALLS) -> None:
        super().__init__(reason)
        self.rule = rule
