"""The result of one game, in both models."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from ..algorithms.ceilings import exceeds
from ..game.general.rules import model_fields
from ..game.general.schedules import cost_of
from ..game.general.trace import GeneralOpt, GeneralTrace
from ..game.readonly import thaw
from ..game.trace import Opt, Trace
from ..support.display import Row, Tabulated, counted
from .inputs import Input, coverage_rows, input_rows
from .ratios import Measured, Ratio, RatioKind, game_ratio_text, json_ratio, opt_text, ratio_text

_LISTED = 12  # items of a list in a report
GLOBAL_DRAW = (
    "a player drew from the global random or numpy.random; draw from the rng that it is given"
)
UNBOUNDED = (
    "OPT paid no more than to move each vertex once, and the algorithm far more, so a longer "
    "game may give any higher ratio"
)
_FAR_MORE = 10  # times OPT
MISDECLARED = "sets deterministic = True, but drew from its rng; remove that line"


@dataclass(frozen=True)
class Result(Tabulated):
    """One finished game. `cost`, `merges` and `peak_load` are exact; `opt` says whether it is.

    `drew_coins` says that the algorithm drew random numbers, and `saw_coins` that an adaptive
    adversary watched it, which is outside the model of the paper's randomized bounds.
    `repeatable` is false when the seed does not fix the game, and `warnings` then says why.
    `algorithm_report` and `adversary_report` are the players' own figures. `trace` records the
    game, and after a replay `input` says how the source was read.

    In the general model, `merges` is 0, `opt` has a `schedule`, and there are also `alpha`,
    `order`, `requests`, `remote`, `moved`, and the `saving` against `stay_cost`.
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
    _declared_deterministic: bool = field(default=False, repr=False, compare=False)
    drew_coins: bool = field(default=False, repr=False, compare=False)
    _unrepeatable: tuple[str, ...] = field(default=(), repr=False, compare=False)
    _ceiling: Fraction | None = field(default=None, repr=False, compare=False)
    _adversary_drew: bool = field(default=False, repr=False, compare=False)
    _listed: int = field(default=0, repr=False, compare=False)

    @property
    def _measured(self) -> Measured:
        return Measured.of_game(self.cost, self.opt.lower, self.opt.upper)

    @property
    def ratio(self) -> Ratio | None:
        """cost / opt.upper, or None if no packing was found. See `ratio_is`."""
        return self._measured.ratio

    @property
    def ratio_is(self) -> RatioKind:
        return self._measured.kind

    @property
    def warnings(self) -> tuple[str, ...]:
        """What a reader must know before quoting the figures."""
        notes = self._model_notes()
        if self._declared_deterministic and self.drew_coins:
            notes.append(f"the algorithm {MISDECLARED}")
        notes += [f"the seed does not repeat this game: {why}" for why in self._unrepeatable]
        return tuple(notes)

    @property
    def _may_grow(self) -> bool:
        """Whether a longer game may give any higher ratio."""
        return False

    def _slack_notes(self) -> list[str]:
        notes = []
        if self.cost < self.opt.lower:
            notes.append(
                "a ratio below 1 comes from slack: the algorithm may load a server up to "
                f"{self.capacity:,}, but OPT must end with exactly {self.k:,} on each"
            )
        elif self.cost < (self.opt.upper or 0):
            notes.append(
                "a ratio can be below 1: the algorithm may use its slack, and OPT has none; "
                "but this figure is only a lower bound"
            )
        return notes

    def _model_notes(self) -> list[str]:
        notes = self._slack_notes()
        if self._ceiling and exceeds(
            self._ceiling, self.cost, self.opt.upper, self.algorithm_report
        ):
            notes.append(
                f"this ratio is above the algorithm's proven ceiling, {ratio_text(self._ceiling)}, "
                "so something in partlab is wrong; please report this game"
            )
        if self.saw_coins:
            notes.append("an adaptive adversary saw random choices: outside Theorem 22")
        return notes

    def _counts(self) -> dict[str, Any]:
        return {"merges": self.merges}

    def _cost_rows(self) -> list[Row]:
        counts = {"merges": self.merges, "peak load": self.peak_load, "cost": self.cost}
        return [(name, f"{count:,}") for name, count in counts.items()]

    def to_json(self) -> dict[str, Any]:
        return {
            "algorithm": self.algorithm,
            "adversary": self.adversary,
            "servers": self.servers,
            "k": self.k,
            "epsilon": str(self.epsilon),
            "capacity": self.capacity,
            **model_fields(self.trace.rules),
            "seed": self.seed,
            **self._counts(),
            "cost": self.cost,
            "peak_load": self.peak_load,
            "opt": {"lower": self.opt.lower, "upper": self.opt.upper},
            "ratio": json_ratio(self.ratio),
            "ratio_is": self.ratio_is,
            "saw_coins": self.saw_coins,
            "repeatable": self.repeatable,
            "warnings": list(self.warnings),
            **(self.input.to_json() if self.input else {}),
            "algorithm_report": thaw(self.algorithm_report),
            "adversary_report": thaw(self.adversary_report),
        }

    def to_row(self) -> dict[str, Any]:
        """The figures as one flat dict, for pandas."""
        row = {key: v for key, v in self.to_json().items() if not isinstance(v, dict | list)}
        ratio = None if self.ratio is None else float(self.ratio)
        return row | {
            "opt_lower": self.opt.lower,
            "opt_upper": self.opt.upper,
            "ratio": ratio,
            "epsilon_value": float(self.epsilon),
        }

    def _rows(self) -> list[Row]:
        rows = [
            ("algorithm", self.algorithm),
            ("adversary", self.adversary),
            ("game", f"{self.trace.rules}, seed {self.seed}"),
            *input_rows(self.input, self.trace.rules),
            *self._cost_rows(),
            ("OPT", opt_text(self.opt)),
            ("ratio", game_ratio_text(self.cost, self.opt)),
            *coverage_rows(self.input, self.trace.rules),
            *(("note", note) for note in self.warnings),
        ]
        for report in self.algorithm_report, self.adversary_report:
            if report:
                rows += [("", ""), *_report_rows(report)]
        return rows


@dataclass(frozen=True)
class GeneralResult(Result):
    """One finished game of the general model: `cost` = `remote` + `alpha` · `moved`.

    It has no pieces, so `merges` is 0.
    """

    opt: GeneralOpt
    trace: GeneralTrace = field(repr=False)

    @property
    def alpha(self) -> int:
        return self.trace.rules.alpha

    @property
    def order(self) -> str:
        return self.trace.rules.order.value

    @property
    def requests(self) -> int:
        return len(self.trace)

    @property
    def remote(self) -> int:
        """The requests that were paid for."""
        return self.cost - self.alpha * self.moved

    @property
    def moved(self) -> int:
        return len(self.trace.log.moves) // 2

    @cached_property
    def stay_cost(self) -> int:
        """What the same requests cost if nothing ever moves."""
        return cost_of((), self.trace.rules, self.trace.log.edges)

    @property
    def saving(self) -> Fraction | None:
        """The share of `stay_cost` that was saved, or None if that is 0. It may be negative."""
        return 1 - Fraction(self.cost, self.stay_cost) if self.stay_cost else None

    @property
    def _may_grow(self) -> bool:
        rules, opt = self.trace.rules, self.opt.upper
        stopped = self.requests == rules.length and not self.input
        return stopped and self.cost > _FAR_MORE * opt and rules.ended_too_soon(opt)

    def _saving_text(self) -> str:
        return "none to be had" if self.saving is None else f"{float(self.saving):.1%}"

    def _counts(self) -> dict[str, Any]:
        counts = {"requests": self.requests, "remote": self.remote, "moved": self.moved}
        if self.input is None:  # an adaptive adversary would have sent `stay` other requests
            return counts
        saving = None if self.saving is None else float(self.saving)
        return {**counts, "stay_cost": self.stay_cost, "saving": saving}

    def _cost_rows(self) -> list[Row]:
        remote, moves = counted(self.remote, "remote request"), counted(self.moved, "move")
        cost = f"{self.cost:,} = {remote} + {self.alpha} · {moves}"
        rows = [("peak load", f"{self.peak_load:,}"), ("cost", cost)]
        if self.input is None:
            return [("requests", f"{self.requests:,}"), *rows]
        against = f"against never moving, which costs {self.stay_cost:,}"
        return [*rows, ("saving", f"{self._saving_text()}, {against}")]

    def _model_notes(self) -> list[str]:
        notes, rules = self._slack_notes() if self.capacity > self.k else [], self.trace.rules
        if rules.requests is None and self.requests == rules.default_requests and not self.input:
            notes.append(
                f"the game ended after {self.requests:,} requests, the default at this size; "
                "--requests N sets the number"
            )
        if self._may_grow:
            notes.append(UNBOUNDED)
        if self.saw_coins:
            notes.append("an adaptive adversary saw random choices")
        return notes


def _report_rows(report: Mapping[str, Any]) -> list[Row]:
    def text(value: Any) -> str:
        if isinstance(value, Mapping):
            return ", ".join(f"{key.replace('_', ' ')} {text(v)}" for key, v in value.items())
        if isinstance(value, tuple):
            if len(value) > _LISTED or any(isinstance(item, Mapping) for item in value):
                return f"{len(value):,} (--json lists them)"
            return ", ".join(map(text, value))
        return f"{value:,}" if type(value) is int else str(value)

    return [(key.replace("_", " "), text(value)) for key, value in report.items()]
