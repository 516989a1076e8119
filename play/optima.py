"""The result of `optimum`, in both models."""

from dataclasses import dataclass, field
from typing import Any

from ..game.general.rules import GeneralRules, model_fields
from ..game.general.schedules import Schedule
from ..game.readonly import thaw
from ..game.rules import DEFAULT_EPSILON, Rules
from ..game.trace import Opt
from ..support.display import Row, Tabulated
from .inputs import Input, coverage_rows, input_rows
from .ratios import opt_text


@dataclass(frozen=True)
class Optimum(Opt, Tabulated):
    """The result of `optimum`: an Opt, with the `input` that says how the source was read.

    In the general model it has a `schedule` of (step, vertex, server), and no `placement`.
    """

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

    def _game(self) -> tuple[str, Rules]:
        return f"ℓ = {self.servers}, k = {self.k}", Rules(self.servers, self.k, DEFAULT_EPSILON)

    def _rows(self) -> list[Row]:
        game, rules = self._game()
        rows = [("game", game), *input_rows(self.input, rules), ("OPT", opt_text(self))]
        return [*rows, *coverage_rows(self.input, rules)]


@dataclass(frozen=True)
class GeneralOptimum(Optimum):
    """OPT in the general model. Its `schedule` lists moves as (step, vertex, server)."""

    _rules: GeneralRules = field(kw_only=True, repr=False)
    schedule: Schedule = field(kw_only=True, repr=False)

    def to_json(self) -> dict[str, Any]:
        figures = {key: value for key, value in super().to_json().items() if key != "placement"}
        return figures | model_fields(self._rules) | {"schedule": thaw(self.schedule)}

    def _game(self) -> tuple[str, Rules]:
        model = f"α = {self._rules.alpha}, {self._rules.order}"
        return f"{super()._game()[0]}, {model}", self._rules
