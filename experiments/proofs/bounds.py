"""The best proven floor and ceiling on the competitive ratio at one size. No game is played."""

import math
import shlex
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ...adversary import BUILT_IN
from ...adversary.blocks import Blocks
from ...adversary.certified import Certificate, best_certificate, certificates
from ...adversary.floors import FLOORS, in_range
from ...algorithms.ceilings import CEILINGS
from ...game.general.rules import GeneralRules, flags_of, rules_for
from ...game.players import is_oblivious, traits_of
from ...game.rules import DEFAULT_EPSILON, Epsilon, Rules
from ...play.ratios import ratio_text
from ...support.display import Row, Tabulated
from . import general_bounds as general
from .values import MEANING, Bound

PAPER = (
    "For a small fixed ε > 0 the best ratios grow as Θ(ℓ log k) and, with coins, Θ(log ℓ + log k); "
    "for ε > 1 both are O(log k). The constants are not explicit, so they give no figure here."
)
_LONGEST_DENOMINATOR = 10**6  # a longer fraction is rounded, on the safe side
_SEEDS = 100


@dataclass(frozen=True)
class Bracket:
    """Proven bounds on a best ratio, each with its source and a command that shows it.

    In the general model no ceiling may be known, and then `upper` and `upper_by` are None.
    """

    lower: Fraction
    lower_by: str
    lower_command: str
    upper: Fraction | None
    upper_by: str | None
    upper_command: str

    def to_json(self) -> dict[str, str | None]:
        return {key: value and str(value) for key, value in vars(self).items()}

    def _rows(self, name: str) -> list[Row]:
        lower, ceiling = ratio_text(self.lower, down=True), "none is known"
        summary = f"at least {lower} (proven)"
        if self.upper is not None:
            upper, cited = ratio_text(self.upper, up=True), general.CITED in str(self.upper_by)
            summary = f"{lower} to {upper} ({'the ceiling is cited' if cited else 'proven'})"
            summary = f"{self.lower} (exact)" if self.lower == self.upper else summary
            ceiling = f"{upper}, by {self.upper_by}"
        return [
            ("", ""),
            (name, summary),
            ("  floor", f"{lower}, by {self.lower_by}"),
            *([("", self.lower_command)] if self.lower_command else []),
            ("  ceiling", ceiling),
            *([("", self.upper_command)] if self.upper_command else []),
        ]


@dataclass(frozen=True)
class Bounds(Tabulated):
    """What is proven of the best competitive ratio, `deterministic` and `randomized`.

    Each has a `lower` and an `upper` end, with their sources, such as `lower_by`, and commands that
    show them, such as `lower_command`. In the general model, `upper` is None if none is known.
    """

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
        rules = Rules(self.servers, self.k, self.epsilon)
        ceiling = ratio_text(CEILINGS["plurality"](rules), up=True)
        advice = (
            f"plurality, which is far faster than any other with a ceiling. Its own is {ceiling}."
        )
        return [("game", str(rules)), *self._brackets(), ("to play", advice), ("the paper", PAPER)]

    def _brackets(self) -> list[Row]:
        rows = self.deterministic._rows("deterministic") + self.randomized._rows("randomized")
        return [*rows, ("", "")]


@dataclass(frozen=True)
class GeneralBounds(Bounds):
    """What is known of the best ratio in the general model, with an additive constant allowed."""

    alpha: int
    order: str
    model: str = "general"

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | {"paper": None}

    def _rows(self) -> list[Row]:
        game = f"{super()._rows()[0][1]}, α = {self.alpha}, {self.order}"
        return [("game", game), *self._brackets(), ("meaning", MEANING)]


def bounds(
    servers: int,
    k: int,
    *,
    epsilon: Epsilon = DEFAULT_EPSILON,
    alpha: int | None = None,
    order: str | None = None,
) -> Bounds:
    """No algorithm has a ratio below a floor, and some algorithm never exceeds a ceiling.

    With `alpha`, they are those of the general model, in that `order`.
    """
    rules = rules_for(servers, k, epsilon, alpha, order)
    sizes = rules.servers, rules.k, rules.epsilon, rules.capacity
    if isinstance(rules, GeneralRules):
        plain, coins = (
            _bracket(general.floors(rules, randomized), general.ceilings(rules))
            for randomized in (False, True)
        )
        return GeneralBounds(*sizes, plain, coins, rules.alpha, rules.order.value)
    return Bounds(
        *sizes, *(_bracket(_floors(rules, r), _ceilings(rules, r)) for r in (False, True))
    )


def _bracket(floors: Iterator[Bound], ceilings: Iterator[Bound]) -> Bracket:
    ceiling = min(ceilings, key=lambda bound: bound.ratio, default=None)
    return Bracket(*max(floors, key=lambda bound: bound.ratio), *(ceiling or (None, None, "")))


def _floors(rules: Rules, randomized: bool) -> Iterator[Bound]:
    """A floor for randomized algorithms holds for deterministic ones too."""
    yield Bound(Fraction(1), "the empty game, which counts as 1", "")
    for name, floor in FLOORS.items():
        if in_range(name, rules) and (is_oblivious(BUILT_IN[name]) or not randomized):
            seeds = f" --seeds {_SEEDS}" if traits_of(BUILT_IN[name]).draws else ""
            command = f"partlab duel plurality {name} {flags_of(rules)}{seeds}"
            yield Bound(_shortened(floor(rules)), name, command)
    # yao-matching needs a power of two, which blocks give at any k.
    for count in (2**i for i in range(1, rules.k.bit_length())):
        small = Blocks(rules, count, rules.k // count).small
        if in_range("yao-matching", small):
            command = f"partlab duel plurality yao-matching {flags_of(small)} --seeds {_SEEDS}"
            ratio = _shortened(FLOORS["yao-matching"](small))
            yield Bound(ratio, f"yao-matching at k = {count}, on blocks", command)
    if not randomized and (found := best_certificate(rules)):
        command = f"partlab duel plurality certified {flags_of(rules)}"
        yield Bound(found.lower, _source(found, rules), command)
    if found := best_certificate(rules, randomized=True):
        command = f"partlab verify {shlex.quote(str(found.path))}"
        yield Bound(found.lower, _source(found, rules), command)


def _shortened(floor: Fraction) -> Fraction:
    short = floor.denominator <= _LONGEST_DENOMINATOR
    return floor if short else Fraction(math.floor(1000 * floor), 1000)


def _ceilings(rules: Rules, randomized: bool) -> Iterator[Bound]:
    if rules.servers == 1 or rules.k == 1:
        yield Bound(Fraction(1), "greedy, since nothing ever has to move", "")
    for name, ceiling in CEILINGS.items():
        yield Bound(ceiling(rules), name, f"partlab score {name} {flags_of(rules)}")
    for found in certificates():
        # More room can only help an algorithm.
        fits = (found.servers, found.k) == (rules.servers, rules.k)
        if fits and found.capacity <= rules.capacity and found.randomized <= randomized:
            small = Rules(found.servers, found.k, Fraction(found.capacity - found.k, found.k))
            command = f"partlab solve {flags_of(small)} --time-limit 3600"
            command += " --randomized" if found.randomized else ""
            yield Bound(found.upper, _source(found, rules), command)


def _source(found: Certificate, rules: Rules) -> str:
    if (found.k, found.capacity) == (rules.k, rules.capacity):
        return "solve"
    lifted = ", on blocks" if rules.k >= 2 * found.k else ""
    return f"solve at k = {found.k} and capacity {found.capacity}{lifted}"
