"""What a claim is made of before it is measured. Stores keep these as JSON, so only add fields."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from ...adversary.floors import harmonic
from ...game.players import Adversary, traits_of
from ...play.frozen import frozen_against
from ...play.plugins.names import short_name
from ...play.registry import BUILT_IN
from ..sweeps.jobs import Job

Verdict = Literal["holds", "fails", "inconclusive"]
Law = Literal["constant", "logarithmic", "linear"]
Relation = Literal["at least", "at most", "like"]
Group = Literal["paper", "related", "finding"]

SEEDS_PER_BASE = 10**6
VARIABLES = {"servers": "ℓ", "k": "k", "epsilon": "1/ε"}


@dataclass(frozen=True)
class Panel:
    """One adversary over a range of ℓ, of k or of 1/ε. `fixed` is k over ℓ, and otherwise ℓ."""

    adversary: str
    axis: Literal["servers", "k", "epsilon"]
    values: tuple[int, ...]
    fixed: int
    seeds: int
    # Where OPT is 8e or 12e, that jump would bend the ratio, so the curve is "cost/e".
    measure: Literal["cost/e", "cost", "ratio"]
    epsilon: str = "1/8"
    # If set, "logarithmic" means the harmonic number H(ℓ − this), which is what the input predicts.
    harmonic: int | None = None
    # These have an entry for each value, or none.
    options: tuple[str, ...] = ()
    ks: tuple[int, ...] = ()

    def sizes(self, value: int) -> tuple[int, int]:
        if self.axis == "epsilon":
            return self.fixed, self.ks[self.values.index(value)]
        return (value, self.fixed) if self.axis == "servers" else (self.fixed, value)

    @property
    def player(self) -> Adversary:
        player: Adversary = BUILT_IN["adversary"][self.adversary]
        return player

    @property
    def has_chance(self) -> bool:
        return traits_of(self.player).draws

    @property
    def title(self) -> str:
        fixed = f"{'k' if self.axis == 'servers' else 'ℓ'} = {self.fixed}"
        return f"{self.adversary}, {fixed}" + (
            "" if self.axis == "epsilon" else f", ε = {self.epsilon}"
        )


@dataclass(frozen=True)
class Test:
    """One curve, and the law it should follow. A user's algorithm is shown but not `counted`.

    `seeds` gives the number of games at each of the panel's values, and may stop early. Values
    below `judged_from` are only drawn. With `own_edges`, doubling is frozen against this algorithm.
    """

    panel: Panel
    algorithm: str
    relation: Relation
    law: Law
    counted: bool = True
    seeds: tuple[int, ...] = ()
    first_seed: int = 0
    deterministic: bool = False
    judged_from: int = 0
    own_edges: bool = False

    def games(self) -> Iterator[tuple[int, list[Job]]]:
        """Each value, with the games of its point."""
        panel = self.panel
        spec = frozen_against(self.algorithm) if self.own_edges else panel.adversary
        for index, (value, count) in enumerate(zip(panel.values, self.seeds, strict=False)):
            adversary = spec + (panel.options[index] if panel.options else "")
            epsilon = f"1/{value}" if panel.axis == "epsilon" else panel.epsilon
            game = self.algorithm, adversary, *panel.sizes(value), epsilon
            yield value, [Job(*game, self.first_seed + seed) for seed in range(count)]

    def abscissa(self, value: int) -> float:
        """The x in which the law is a + bx or a + b ln x. For a harmonic number H it is exp H."""
        if self.panel.axis == "epsilon":
            return (4 * value + 6) ** 4 / value
        if self.panel.harmonic is None or self.law != "logarithmic":
            return value
        return math.exp(harmonic(value - self.panel.harmonic))

    @property
    def name(self) -> str:
        return short_name(self.algorithm)

    @property
    def remark(self) -> str:
        """What follows this curve's verdict wherever it is printed."""
        return "" if self.counted else " (not counted)"

    @property
    def basis(self) -> str:
        if self.panel.axis == "epsilon":
            return "(4 + 6ε)⁴/ε³"
        variable = VARIABLES[self.panel.axis]
        if self.law == "linear":
            return variable
        if self.panel.harmonic is None:
            return f"ln {variable}"
        return f"H(ℓ − {self.panel.harmonic})" if self.panel.harmonic else "H(ℓ)"

    @property
    def prediction(self) -> str:
        start = (
            f", from {VARIABLES[self.panel.axis]} = {self.judged_from}" if self.judged_from else ""
        )
        if self.law == "constant":
            return "does not grow" + start
        side = "" if self.relation == "like" else f"{self.relation} "
        return f"grows {side}like {self.basis}{start}"


@dataclass(frozen=True)
class Statement:
    """A claim to test. `note` explains its inputs, and `see` names a claim to read with it."""

    id: str
    source: str
    words: str
    tests: tuple[Test, ...]
    group: Group = "paper"
    note: str = ""
    see: str = ""


def read_test(entry: Mapping[str, Any], base_seed: int = 0) -> Test:
    def tuples(data: Mapping[str, Any]) -> dict[str, Any]:
        return {key: tuple(v) if isinstance(v, list) else v for key, v in data.items()}

    fields = tuples(entry)
    fields["panel"] = panel = Panel(**tuples(entry["panel"]))
    if "seeds" not in fields:  # the first release worked them out from these names
        known = "ilp-deterministic greedy cheapest nearest-initial majority-vote optimal-algorithm"
        deterministic = entry["algorithm"] in known.split()
        count = 1 if deterministic and not panel.has_chance else panel.seeds
        fields |= {"seeds": (count,) * len(panel.values), "deterministic": deterministic}
        fields["first_seed"] = base_seed * SEEDS_PER_BASE
    return Test(**fields)


def read_statement(data: Mapping[str, Any], base_seed: int) -> Statement:
    tests = tuple(read_test(entry, base_seed) for entry in data["tests"])
    group = data.get("group", "related" if data["id"] == "pivot-lower" else "paper")
    texts = data.get("note", ""), data.get("see", "")
    return Statement(data["id"], data["source"], data["words"], tests, group, *texts)
