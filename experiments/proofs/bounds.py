"""The best proven floor and ceiling on the competitive ratio at one size. No game is played."""

import math
import shlex
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from ...adversary import BUILT_IN
from ...adversary.blocks import Blocks
from ...adversary.certified import Certificate, best_certificate, certificates
from ...adversary.floors import FLOORS, in_range
from ...algorithms.ceilings import CEILINGS
from ...game.players import is_oblivious, traits_of
from ...game.rules import DEFAULT_EPSILON, Epsilon, Rules
from ...play.ratios import ratio_text
from ...support.display import Row, Tabulated

PAPER = (
    "For a small fixed ε > 0 the best ratios grow as Θ(ℓ log k) and, with coins, Θ(log ℓ + log k); "
    "for ε > 1 both are O(log k). The constants are not explicit, so they give no figure here."
)
_LONGEST_DENOMINATOR = 10**6  # a longer fraction is rounded, on the safe side
_SEEDS = 100


class _Bound(NamedTuple):
    ratio: Fraction
    by: str
    command: str


@dataclass(frozen=True)
class Bracket:
    """Proven bounds on a best ratio, each with its source and a command that shows it."""

    lower: Fraction
    lower_by: str
    lower_command: str
    upper: Fraction
    upper_by: str
    upper_command: str

    def to_json(self) -> dict[str, str]:
        return {key: str(value) for key, value in vars(self).items()}


@dataclass(frozen=True)
class Bounds(Tabulated):
    """What is proven of the best strict competitive ratio, without coins and with them."""

    servers: int
    k: int
    epsilon: Fraction
    capacity: int
    deterministic: Bracket
    randomized: Bracket

    def to_json(self) -> dict[str, Any]:
        return vars(self) | {
            "epsilon": str(self.epsilon),
            "deterministic": self.deterministic.to_json(),
            "randomized": self.randomized.to_json(),
            "paper": PAPER,
        }

    def _rows(self) -> list[Row]:
        game = f"ℓ = {self.servers}, k = {self.k}, ε = {self.epsilon}, capacity {self.capacity}"
        rows = [("game", game)]
        for name, b in ("deterministic", self.deterministic), ("randomized", self.randomized):
            lower, upper = ratio_text(b.lower, down=True), ratio_text(b.upper, up=True)
            rows += [
                ("", ""),
                (
                    name,
                    f"{b.lower} (exact)" if b.lower == b.upper else f"{lower} to {upper} (proven)",
                ),
                ("  floor", f"{lower}, by {b.lower_by}"),
                *([("", b.lower_command)] if b.lower_command else []),
                ("  ceiling", f"{upper}, by {b.upper_by}"),
                *([("", b.upper_command)] if b.upper_command else []),
            ]
        return [*rows, ("", ""), ("the paper", PAPER)]


def bounds(servers: int, k: int, *, epsilon: Epsilon = DEFAULT_EPSILON) -> Bounds:
    """No algorithm has a ratio below a floor, and some algorithm never exceeds a ceiling."""
    rules = Rules.checked(servers, k, epsilon)
    brackets = (
        Bracket(
            *max(_floors(rules, randomized), key=lambda bound: bound.ratio),
            *min(_ceilings(rules, randomized), key=lambda bound: bound.ratio),
        )
        for randomized in (False, True)
    )
    return Bounds(rules.servers, rules.k, rules.epsilon, rules.capacity, *brackets)


def _flags(rules: Rules) -> str:
    return f"-l {rules.servers} -k {rules.k} --epsilon {rules.epsilon}"


def _floors(rules: Rules, randomized: bool) -> Iterator[_Bound]:
    """A floor for randomized algorithms holds for deterministic ones too."""
    yield _Bound(Fraction(1), "the empty game, which counts as 1", "")
    for name, floor in FLOORS.items():
        if in_range(name, rules) and (is_oblivious(BUILT_IN[name]) or not randomized):
            seeds = f" --seeds {_SEEDS}" if traits_of(BUILT_IN[name]).draws else ""
            command = f"partlab duel plurality {name} {_flags(rules)}{seeds}"
            yield _Bound(_shortened(floor(rules)), name, command)
    # yao-matching needs a power of two, which blocks give at any k.
    for count in (2**i for i in range(1, rules.k.bit_length())):
        small = Blocks(rules, count, rules.k // count).small
        if in_range("yao-matching", small):
            command = f"partlab duel plurality yao-matching {_flags(small)} --seeds {_SEEDS}"
            ratio = _shortened(FLOORS["yao-matching"](small))
            yield _Bound(ratio, f"yao-matching at k = {count}, on blocks", command)
    if not randomized and (found := best_certificate(rules)):
        command = f"partlab duel plurality certified {_flags(rules)}"
        yield _Bound(found.lower, _source(found, rules), command)
    if found := best_certificate(rules, randomized=True):
        command = f"partlab verify {shlex.quote(str(found.path))}"
        yield _Bound(found.lower, _source(found, rules), command)


def _shortened(floor: Fraction) -> Fraction:
    short = floor.denominator <= _LONGEST_DENOMINATOR
    return floor if short else Fraction(math.floor(1000 * floor), 1000)


def _ceilings(rules: Rules, randomized: bool) -> Iterator[_Bound]:
    if rules.servers == 1 or rules.k == 1:
        yield _Bound(Fraction(1), "greedy, since nothing ever has to move", "")
    for name, ceiling in CEILINGS.items():
        yield _Bound(ceiling(rules), name, f"partlab score {name} {_flags(rules)}")
    for found in certificates():
        # More room can only help an algorithm.
        fits = (found.servers, found.k) == (rules.servers, rules.k)
        if fits and found.capacity <= rules.capacity and found.randomized <= randomized:
            small = Rules(found.servers, found.k, Fraction(found.capacity - found.k, found.k))
            command = f"partlab solve {_flags(small)} --time-limit 3600"
            command += " --randomized" if found.randomized else ""
            yield _Bound(found.upper, _source(found, rules), command)


def _source(found: Certificate, rules: Rules) -> str:
    if (found.k, found.capacity) == (rules.k, rules.capacity):
        return "solve"
    lifted = ", on blocks" if rules.k >= 2 * found.k else ""
    return f"solve at k = {found.k} and capacity {found.capacity}{lifted}"
