"""Ratios that no legal algorithm can beat. docs/adversaries.md has the arguments."""

from collections.abc import Callable
from fractions import Fraction

from ..game.rules import Rules
from .ranges import unit


def harmonic(n: int) -> Fraction:
    return sum((Fraction(1, i) for i in range(1, n + 1)), Fraction(0))


def doubling_floor(rules: Rules) -> Fraction:
    """Holds in every single game."""
    rounds = unit(rules.slack).bit_length() - 1
    return Fraction((rules.servers - 1) * max(0, rounds - 1), 48)


def yao_servers_floor(rules: Rules) -> Fraction:
    """Holds for expected cost over expected OPT."""
    return (harmonic(rules.servers) - 1) / 12


def yao_matching_floor(rules: Rules) -> Fraction:
    """Holds for expected cost over expected OPT."""
    n, cost = rules.vertices, Fraction(0)
    for size in (2**i for i in range(rules.k.bit_length() - 1)):
        together = Fraction(rules.capacity // size - 1, n // size - 1)
        cost += Fraction(n, 2) * max(Fraction(0), 1 - together)
    return cost / (n - rules.k)


def pivot_floor(rules: Rules) -> Fraction:
    """Holds in every single game."""
    return Fraction(max(0, 2 * ((rules.k - 2) * (rules.servers - 1) - 2)), 4)


FLOORS: dict[str, Callable[[Rules], Fraction]] = {
    "doubling": doubling_floor,
    "yao-servers": yao_servers_floor,
    "yao-matching": yao_matching_floor,
    "pivot": pivot_floor,
}
