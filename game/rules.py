"""The parameters of one game."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import floor

from ..support.errors import InputError
from ..support.values import exact_fraction, whole
from .limits import MAX_VERTICES

DEFAULT_EPSILON = Fraction(1, 8)
Epsilon = Fraction | str | int | float


@dataclass(frozen=True)
class Rules:
    """ℓ servers of k vertices each. The algorithm may load a server up to k + ⌊εk⌋."""

    servers: int
    k: int
    epsilon: Fraction

    @staticmethod
    def checked(servers: int, k: int, epsilon: Epsilon = DEFAULT_EPSILON) -> Rules:
        rules = Rules(
            whole(servers, "the number of servers (-l)", 1),
            whole(k, "k", 1),
            exact_fraction(epsilon, "epsilon"),
        )
        if rules.epsilon < 0:
            raise InputError(f"epsilon must be at least 0; got {epsilon}")
        if rules.vertices > MAX_VERTICES:
            size = f" = {rules.vertices:,}" if rules.vertices < 10**30 else ""
            raise InputError(
                f"ℓ·k{size} is past the limit of {MAX_VERTICES:,} vertices; lower -l or -k"
            )
        return rules

    @property
    def vertices(self) -> int:
        return self.servers * self.k

    @property
    def slack(self) -> int:
        return floor(self.epsilon * self.k)

    @property
    def capacity(self) -> int:
        return self.k + self.slack

    def __str__(self) -> str:
        return f"ℓ = {self.servers}, k = {self.k}, ε = {self.epsilon}, capacity {self.capacity}"
