"""Frozen results, and their JSON form."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

from ..game.readonly import thaw
from ..game.trace import Opt, Trace
from .display import html_table
from .ratios import Ratio, opt_text, ratio_of, result_ratio_text

MISDECLARED = "sets deterministic = True, but drew from its rng; remove that line"


def json_ratio(ratio: Ratio | None) -> float | str | None:
    if ratio is None:
        return None
    return "inf" if ratio == math.inf else float(ratio)


@dataclass(frozen=True)
class Input:
    """How a file or a list of edges was read. requests = used + repeated + skipped + undecided.

    `labels[v]` is the label of vertex v (None if unnamed), unless labels are vertex numbers.
    `notes` says in words everything that was chosen on the user's behalf.
    `last_used` counts requests from 1, in the order played: no later one changed the game.
    """

    format: str
    columns: tuple[int, int] | None
    vertices: int
    requests: int
    used: int
    repeated: int
    skipped: int
    undecided: int
    notes: tuple[str, ...]
    labels: tuple[Any, ...] | None = field(repr=False)
    last_used: int | None = None
    last_used_line: int | None = None

    @property
    def skipped_share(self) -> float:
        return self.skipped / self.requests if self.requests else 0.0

    def to_json(self) -> dict[str, Any]:
        fields = {key: thaw(value) for key, value in vars(self).items() if key != "labels"}
        return fields | {"skipped_share": self.skipped_share}


def coverage_rows(read: Input | None) -> list[tuple[str, str]]:
    """How much of the input a ratio or an OPT speaks of."""
    if read is None or not read.requests:
        return []
    # Rounding must not turn a few into none, or most into all.
    percent = 100 * read.skipped_share
    percent = min(max(percent, 0.1), 99.9) if 0 < percent < 100 else percent
    last = f"request {read.last_used:,} of {read.requests:,}" if read.last_used else "none"
    line = f", on line {read.last_used_line:,}" if read.last_used_line else ""
    return [
        ("skipped", f"{percent:.1f}% of the requests ({read.skipped:,} of {read.requests:,})"),
        ("last used", last + line),
    ]


@dataclass(frozen=True)
class Result:
    """One finished game. Cost, merges and peak load are exact; `opt` says whether it is.

    `saw_coins` is true when an adaptive adversary faced an algorithm that drew random numbers,
    which is outside the model of the paper's randomized bounds. `repeatable` is false when a
    player drew from the global `random` or numpy's global generator, which the seed does not fix.
    """

    algorithm: str
    adversary: str
    servers: int
    k: int
    epsilon: Fraction
    capacity: int
    seed: int
    merges: int
    cost: int
    peak_load: int
    opt: Opt
    saw_coins: bool
    algorithm_report: Mapping[str, Any] = field(repr=False)
    adversary_report: Mapping[str, Any] = field(repr=False)
    trace: Trace = field(repr=False)
    input: Input | None = None
    repeatable: bool = True
    _misdeclared: bool = field(default=False, repr=False, compare=False)

    @property
    def ratio(self) -> Ratio | None:
        """cost / opt.upper, or None if no packing was found. See `ratio_is`."""
        return None if self.opt.upper is None else ratio_of(self.cost, self.opt.upper)

    @property
    def ratio_is(self) -> Literal["exact", "at least", "unknown"]:
        if self.opt.upper is None:
            return "unknown"
        return "exact" if self.opt.exact else "at least"

    def to_json(self) -> dict[str, Any]:
        return {
            "algorithm": self.algorithm,
            "adversary": self.adversary,
            "servers": self.servers,
            "k": self.k,
            "epsilon": str(self.epsilon),
            "capacity": self.capacity,
            "seed": self.seed,
            "merges": self.merges,
            "cost": self.cost,
            "peak_load": self.peak_load,
            "opt": {"lower": self.opt.lower, "upper": self.opt.upper},
            "ratio": json_ratio(self.ratio),
            "ratio_is": self.ratio_is,
            "saw_coins": self.saw_coins,
            "repeatable": self.repeatable,
            **(self.input.to_json() if self.input else {}),
            "algorithm_report": thaw(self.algorithm_report),
            "adversary_report": thaw(self.adversary_report),
        }

    def to_row(self) -> dict[str, Any]:
        """The figures as one flat dict, for pandas."""
        row = {key: v for key, v in self.to_json().items() if not isinstance(v, dict | list)}
        ratio = None if self.ratio is None else float(self.ratio)
        return row | {"opt_lower": self.opt.lower, "opt_upper": self.opt.upper, "ratio": ratio}

    def _repr_html_(self) -> str:
        game = f"ℓ = {self.servers}, k = {self.k}, ε = {self.epsilon}, seed {self.seed}"
        return html_table(
            [
                ("game", f"{self.algorithm} against {self.adversary}; {game}"),
                ("cost", f"{self.cost:,}"),
                ("OPT", opt_text(self.opt)),
                ("ratio", result_ratio_text(self.cost, self.opt)),
                *coverage_rows(self.input),
                *(("note", note) for note in notes_on(self)),
                *(("input", note) for note in (self.input.notes if self.input else ())),
            ]
        )


def notes_on(result: Result) -> list[str]:
    """What a reader must know before quoting the figures."""
    notes = []
    if result.cost < result.opt.lower:
        notes.append(
            "a ratio below 1 comes from slack: the algorithm may load a server up to "
            f"{result.capacity:,}, but OPT must end with exactly {result.k:,} on each"
        )
    elif result.cost < (result.opt.upper or 0):
        notes.append(
            "a ratio can be below 1: the algorithm may use its slack, and OPT has none; "
            "but this figure is only a lower bound"
        )
    if result.saw_coins:
        notes.append("an adaptive adversary saw random choices: outside Theorem 22")
    if result._misdeclared:
        notes.append(f"the algorithm {MISDECLARED}")
    if not result.repeatable:
        notes.append(
            "the seed does not repeat this game: a player drew from the global random or "
            "numpy.random; draw from the rng that it is given"
        )
    return notes


@dataclass(frozen=True)
class Optimum(Opt):
    """OPT for the pieces that a file, a list of edges or a board ends with."""

    servers: int
    k: int
    input: Input | None = None

    def to_json(self) -> dict[str, Any]:
        return {
            "lower": self.lower,
            "upper": self.upper,
            "exact": self.exact,
            "servers": self.servers,
            "k": self.k,
            **(self.input.to_json() if self.input else {}),
            "placement": thaw(self.placement),
            "labels": thaw(self.input.labels) if self.input else None,
        }
