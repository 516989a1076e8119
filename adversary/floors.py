"""Costs and ratios that no legal algorithm can beat. docs/proofs/floors.md has the proofs.

Those of the Yao inputs hold in expectation, and the others in every game. Those of `chase` are for
its default options.
"""

from collections.abc import Callable
from fractions import Fraction
from math import ceil, floor, log

from ..game.rules import Rules
from .block_pivot import LEAST_BLOCKS, block_count
from .ranges import unit

_EXACT_HARMONIC = 2000
_GAMMA = 0.5772156649  # Euler's constant, rounded down


def harmonic(n: int) -> Fraction:
    """1 + 1/2 + … + 1/n. For a large n it is the bound from below ln n + γ + 1/(2n + 1)."""
    if n > _EXACT_HARMONIC:
        return Fraction(floor(10**9 * (log(n) + _GAMMA + 1 / (2 * n + 1))) - 1, 10**9)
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


def block_pivot_cost(rules: Rules) -> Fraction:
    count = block_count(rules.k, rules.capacity)
    if count < LEAST_BLOCKS:
        return Fraction(0)
    return Fraction(2 * (rules.k // count) * (count - 2) * (rules.servers - 1))


def block_pivot_opt(rules: Rules) -> int:
    """The most that OPT can be."""
    size = rules.k // max(1, block_count(rules.k, rules.capacity))
    return 2 * size if rules.servers == 2 else 4 * size


def chase_cost(rules: Rules) -> Fraction:
    m = rules.slack + 1
    share = ceil(Fraction(m, max(1, rules.servers - 1)))
    if rules.servers < 2 or rules.k < m + 2 * share:
        return Fraction(0)
    return Fraction(rules.servers * (rules.k - m - share + 1) + m - 2)


def chase_opt(rules: Rules) -> int:
    """The most that OPT can be."""
    m = rules.slack + 1
    return 2 * m + 2 if m % max(1, rules.servers - 1) else 2 * m


COST_FLOORS: dict[str, Callable[[Rules], Fraction]] = {
    "doubling": doubling_cost,
    "yao-servers": yao_servers_cost,
    "yao-matching": yao_matching_cost,
    "pivot": pivot_cost,
    "block-pivot": block_pivot_cost,
    "chase": chase_cost,
}

FLOORS: dict[str, Callable[[Rules], Fraction]] = {
    "doubling": lambda r: doubling_cost(r) / (12 * unit(r.slack)),
    "yao-servers": lambda r: (
        yao_servers_cost(r) * r.servers / (12 * unit(r.slack) * (r.servers - 1))
    ),
    "yao-matching": lambda r: yao_matching_cost(r) / (r.vertices - r.k),
    "pivot": lambda r: pivot_cost(r) / 4,
    "block-pivot": lambda r: block_pivot_cost(r) / block_pivot_opt(r),
    "chase": lambda r: chase_cost(r) / chase_opt(r),
}
"""On the ratio: the floor on the cost, over the most that OPT or its mean can be."""

_RANGES: dict[str, Callable[[Rules], bool]] = {
    "doubling": lambda r: r.servers >= 3 and r.k >= 8 * unit(r.slack),
    "yao-servers": lambda r: r.servers >= 3 and r.k > 6 * unit(r.slack),
    "yao-matching": lambda r: r.k >= 2 and r.k.bit_count() == 1,
    "pivot": lambda r: r.k >= 3 and not r.slack,
    "block-pivot": lambda r: block_count(r.k, r.capacity) >= LEAST_BLOCKS,
    "chase": lambda r: r.k >= 2,
}


def in_range(name: str, rules: Rules) -> bool:
    """Whether the adversary of this floor plays here. Asking it would take a board."""
    return rules.servers >= 2 and _RANGES[name](rules)
