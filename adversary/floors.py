"""Costs and ratios that no legal algorithm can beat. docs/floors.md has the proofs.

Those of `doubling` and `pivot` hold in every game, and those of the Yao inputs in expectation.
"""

from collections.abc import Callable
from fractions import Fraction

from ..game.rules import Rules
from .ranges import unit


def harmonic(n: int) -> Fraction:
    return sum((Fraction(1, i) for i in range(1, n + 1)), Fraction(0))


def doubling_cost(rules: Rules) -> Fraction:
    e = unit(rules.slack)
    rounds = e.bit_length() - 1
    return Fraction(e * ((rules.servers - 1) * (rounds + 1) + 8))


def yao_servers_cost(rules: Rules) -> Fraction:
    e, servers = unit(rules.slack), rules.servers
    if rules.k % (2 * e):
        return e * (harmonic(servers) - 1)
    return e * (12 * harmonic(servers) - Fraction(34, 3) + Fraction(12, servers))


def yao_matching_cost(rules: Rules) -> Fraction:
    n, cost = rules.vertices, Fraction(0)
    for size in (2**i for i in range(rules.k.bit_length() - 1)):
        together = Fraction(rules.capacity // size - 1, n // size - 1)
        cost += Fraction(n, 2) * max(Fraction(0), 1 - together)
    return cost


def pivot_cost(rules: Rules) -> Fraction:
    return Fraction(max(0, 2 * ((rules.k - 2) * (rules.servers - 1) - 2)))


COST_FLOORS: dict[str, Callable[[Rules], Fraction]] = {
    "doubling": doubling_cost,
    "yao-servers": yao_servers_cost,
    "yao-matching": yao_matching_cost,
    "pivot": pivot_cost,
}

FLOORS: dict[str, Callable[[Rules], Fraction]] = {
    "doubling": lambda r: doubling_cost(r) / (12 * unit(r.slack)),
    "yao-servers": lambda r: (
        yao_servers_cost(r) * r.servers / (12 * unit(r.slack) * (r.servers - 1))
    ),
    "yao-matching": lambda r: yao_matching_cost(r) / (r.vertices - r.k),
    "pivot": lambda r: pivot_cost(r) / 4,
}
"""On the ratio: the floor on the cost, over the most that OPT or its mean can be."""
