"""What a claim is made of before it is measured. Stores keep these as JSON, so only add fields."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal

from ...game.general.rules import GeneralRules, Order
from ...game.players import traits_of
from ...game.rules import Rules
from ...opt.offline.optimum import DEFAULT_TIME_LIMIT
from ...play.frozen import frozen_against
from ...play.plugins.names import short_name
from ...play.registry import NAMED
from ..measure.formulas import Formula
from ..measure.trials import TRAINING_SEEDS
from ..sweeps.jobs import SCORE, Job

Verdict = Literal["holds", "fails", "inconclusive"]
Relation = Literal["at least", "at most", "like", "between"]
"""How a curve stands to its law. With "between" it has none, and lies within the proven bounds."""
Group = Literal["paper", "related", "general", "finding", "own"]
Axis = Literal["servers", "k", "epsilon", "alpha"]

SEEDS_PER_BASE = 10**6
VARIABLES = {"servers": "ℓ", "k": "k", "epsilon": "1/ε", "alpha": "α"}
CONSTANT = "1"
"""The law of a curve that does not grow."""
PING_PONG_LAW = "(4 + 6*epsilon)^4/epsilon^3"
_LEAST_FACTOR = 10  # as in a game's default length; ring's floor is then within 3% of k
_REQUESTS_PER_SECOND = 10**5  # of OPT's time, which lets its lower bounds read them all


@dataclass(frozen=True)
class Panel:
    """One adversary over a range of ℓ, of k, of 1/ε or of α. `fixed` is k over ℓ, and otherwise ℓ.

    If the adversary is SCORE, each point has the worst that `score` finds there.
    """

    adversary: str
    axis: Axis
    values: tuple[float, ...]
    fixed: int
    seeds: int
    # Where OPT is 8e or 12e, that jump would bend the ratio, so the curve is "cost/e".
    measure: Literal["cost/e", "cost", "ratio"]
    epsilon: str = "1/8"
    # If set, the input predicts the harmonic number H(ℓ − this) in the place of a logarithm.
    harmonic: int | None = None
    # These have an entry for each value, or none.
    options: tuple[str, ...] = ()
    ks: tuple[int, ...] = ()
    epsilons: tuple[str, ...] = ()
    # Only the general model has these. Over α, `alpha` is the first value.
    alpha: int | None = None
    order: str | None = None
    requests: tuple[int, ...] = ()
    """At each value, the requests after which a game is stopped."""

    def rules(self, value: float) -> Rules:
        sizes = self._sizes(value)
        if self.alpha is None:
            return Rules(*sizes)
        alpha = int(value) if self.axis == "alpha" else self.alpha
        requests = self.requests[self.values.index(value)] if self.requests else None
        return GeneralRules(*sizes, alpha, Order(self.order or Order.PAY_FIRST), requests)

    def lasting(self, requests: int | None) -> Panel:
        """With games of this length, or else of lengths in proportion to k·ℓk·α.

        OPT's first moves then count for as little at every point, and do not bend the curve.
        """
        if requests:
            return replace(self, requests=(requests,) * len(self.values))
        games = [rules for rules in map(self.rules, self.values) if isinstance(rules, GeneralRules)]
        sizes = [rules.k * rules.vertices * rules.alpha for rules in games]
        longest = games[-1].default_requests
        factor = max(_LEAST_FACTOR, longest // sizes[-1])
        return replace(self, requests=tuple(min(longest, factor * size) for size in sizes))

    def _sizes(self, value: float) -> tuple[int, int, Fraction]:
        if self.axis == "alpha":
            return self.fixed, self.ks[0], Fraction(self.epsilon)
        if self.axis == "epsilon":
            index = self.values.index(value)
            epsilon = Fraction(self.epsilons[index]) if self.epsilons else 1 / Fraction(value)
            return self.fixed, self.ks[index], epsilon
        sizes = (int(value), self.fixed) if self.axis == "servers" else (self.fixed, int(value))
        return *sizes, Fraction(self.epsilon)

    def law(self, shape: str) -> str:
        """The formula for "constant", "logarithmic" or "linear" in this panel's variable."""
        variable = {"servers": "l", "epsilon": "1/epsilon"}.get(self.axis, self.axis)
        logarithm = f"ln({variable})"
        if self.harmonic is not None:
            logarithm = f"H(l - {self.harmonic})" if self.harmonic else "H(l)"
        return {"constant": CONSTANT, "logarithmic": logarithm, "linear": variable}.get(
            shape, shape
        )

    @property
    def has_chance(self) -> bool:
        """Whether the adversary is a built-in that draws."""
        known = NAMED["adversary"].get(self.adversary)
        return known is not None and traits_of(known).draws

    @property
    def title(self) -> str:
        name = (
            "the worst that score finds" if self.adversary == SCORE else short_name(self.adversary)
        )
        fixed = [f"{'k' if self.axis == 'servers' else 'ℓ'} = {self.fixed}"]
        if len(set(self.ks)) == 1:
            fixed.append(f"k = {self.ks[0]}")
        if self.axis != "epsilon":
            fixed.append(f"ε = {self.epsilon}")
        if self.alpha is not None:
            fixed += [] if self.axis == "alpha" else [f"α = {self.alpha}"]
            fixed.append(self.order or Order.PAY_FIRST)
        return ", ".join([name, *fixed])


@dataclass(frozen=True)
class Test:
    """One curve, and the law it should follow, if any. One that is only shown is not `counted`.

    `seeds` gives the number of games at each of the panel's values, and may stop early. Values
    below `judged_from` are only drawn. With `own_edges`, doubling is frozen against this algorithm.
    """

    panel: Panel
    algorithm: str
    relation: Relation | None
    law: str | None
    counted: bool = True
    seeds: tuple[int, ...] = ()
    first_seed: int = 0
    deterministic: bool = False
    judged_from: int = 0
    own_edges: bool = False
    # These have an entry for each value, or none.
    law_values: tuple[float, ...] = ()
    adversaries: tuple[str, ...] = ()
    frozen: tuple[bool, ...] = ()
    """Whether all games of a point have the edges of the one at `first_seed`."""

    def under(self, law: Formula) -> Test:
        """The same curve, held to this law."""
        values = (law.at(self.panel.rules(value)) for value in self.panel.values)
        return replace(self, law=law.text, law_values=tuple(float(v or 0) for v in values))

    def job(self, index: int, number: int = 0) -> Job:
        """One game of the point with this index."""
        panel, rules = self.panel, self.panel.rules(self.panel.values[index])
        spec = frozen_against(self.algorithm) if self.own_edges else panel.adversary
        spec += panel.options[index] if panel.options else ""
        spec = self.adversaries[index] if self.adversaries else spec
        job = Job(self.algorithm, spec, rules.servers, rules.k, str(rules.epsilon), self.first_seed)
        if isinstance(rules, GeneralRules):
            seconds = -(-rules.length // _REQUESTS_PER_SECOND)
            job = replace(job, alpha=rules.alpha, order=rules.order.value, requests=rules.requests)
            job = replace(job, time_limit=min(float(seconds), DEFAULT_TIME_LIMIT))
        if self.frozen and self.frozen[index]:
            # Past the seeds on whose luck `score` has chosen these edges.
            seed = self.first_seed + 1 + TRAINING_SEEDS + number
            return replace(job, seed=seed, freeze=self.first_seed)
        return replace(job, seed=self.first_seed + number)

    def games(self) -> Iterator[tuple[float, list[Job]]]:
        """Each value, with the games of its point."""
        for index, (value, count) in enumerate(zip(self.panel.values, self.seeds, strict=False)):
            if count:
                yield value, [self.job(index, number) for number in range(count)]

    @property
    def name(self) -> str:
        """Where a curve has an adversary of its own throughout, that is part of its name."""
        name = short_name(self.algorithm)
        return (
            f"{name} under {self.adversaries[0].partition(',')[0]}"
            if self.only_shown_against
            else name
        )

    @property
    def only_shown_against(self) -> bool:
        return not self.counted and len({a.partition(",")[0] for a in self.adversaries}) == 1

    @property
    def remark(self) -> str:
        """What follows this curve's verdict wherever it is printed."""
        return "" if self.counted else " (not counted)"

    @property
    def prediction(self) -> str:
        if self.relation == "between":
            return "lies between the proven floor and ceiling"
        if self.law is None:
            return "has no law to follow"
        start = (
            f", from {VARIABLES[self.panel.axis]} = {self.judged_from}" if self.judged_from else ""
        )
        if self.law == CONSTANT:
            return "does not grow" + start
        side = "" if self.relation == "like" else f"{self.relation} "
        return f"grows {side}like {self.law}{start}"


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
    if "law_values" not in fields:  # releases before 0.3 had three laws, and one curve over ε
        law = PING_PONG_LAW if panel.axis == "epsilon" else panel.law(entry["law"])
        return Test(**fields).under(Formula(law, "the law"))
    return Test(**fields)


def read_statement(data: Mapping[str, Any], base_seed: int) -> Statement:
    tests = tuple(read_test(entry, base_seed) for entry in data["tests"])
    group = data.get("group", "related" if data["id"] == "pivot-lower" else "paper")
    texts = data.get("note", ""), data.get("see", "")
    return Statement(data["id"], data["source"], data["words"], tests, group, *texts)
