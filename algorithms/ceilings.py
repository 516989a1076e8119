"""Ratios that a built-in algorithm never exceeds. docs/proofs/ceilings.md has the proofs.

Each holds in a game whose repackings were all exact, that is, if `unproven_steps` is 0.
"""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from ..game.rules import Rules

VOTING_FACTOR = 8
"""After an overload, voting and repacking cost at most this · (moves by vote) · OPT/(slack + 1)."""


def nearest_initial_ceiling(rules: Rules) -> Fraction:
    return Fraction(max(1, 2 * (rules.vertices - 1)))


def majority_vote_ceiling(rules: Rules) -> Fraction:
    return _voting(rules, 0)


def plurality_ceiling(rules: Rules) -> Fraction:
    return _voting(rules, 6)  # for its last repair, and the first repacking after that


def _voting(rules: Rules, extra: int) -> Fraction:
    levels = rules.k.bit_length() - 1
    if rules.capacity >= rules.vertices or not levels:  # no server is ever overloaded
        return Fraction(max(1, 4 * levels))
    return Fraction((VOTING_FACTOR * levels + extra) * rules.vertices, rules.slack + 1)


CEILINGS: dict[str, Callable[[Rules], Fraction]] = {
    "nearest-initial": nearest_initial_ceiling,
    "majority-vote": majority_vote_ceiling,
    "plurality": plurality_ceiling,
}


def exceeds(ceiling: Fraction, cost: int, opt_upper: int | None, report: Mapping[str, Any]) -> bool:
    """Whether a game contradicts the proof."""
    return opt_upper is not None and not report.get("unproven_steps") and cost > ceiling * opt_upper
