"""The record of one game of the general model, and its file format (docs/formats.md)."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from ..trace import Opt, Trace
from .rules import GeneralRules
from .schedules import Schedule

FORMAT = "partlab-general-trace"
VERSION = 1


@dataclass(frozen=True)
class GeneralOpt(Opt):
    """Proven bounds on OPT in the general model, and a `schedule` that costs `upper`.

    The schedule lists moves as (step, vertex, server). There is no `placement`.
    """

    upper: int
    placement: None = field(default=None, repr=False, kw_only=True)
    schedule: Schedule = field(repr=False)

    def record(self) -> dict[str, Any]:
        return {"lower": self.lower, "upper": self.upper, "schedule": self.schedule}


@dataclass(frozen=True)
class GeneralTrace(Trace):
    """Every request of a game of the general model, with the algorithm's answer."""

    _rules: GeneralRules
    _TOTALS = ("cost", "requests", "remote", "moved", "peak_load")

    @property
    def rules(self) -> GeneralRules:
        return self._rules

    @property
    def opt(self) -> GeneralOpt | None:
        """As the closing line states it."""
        if not (opt := (self._ending or {}).get("opt")) or opt.get("upper") is None:
            return None
        schedule = tuple(map(tuple, opt.get("schedule") or ()))
        return GeneralOpt(opt.get("lower") or 0, opt["upper"], schedule)

    def with_opt(self, opt: Opt) -> GeneralTrace:
        assert isinstance(opt, GeneralOpt)
        return replace(self, _ending={**(self._ending or {}), "opt": opt.record()})

    def final_placement(self) -> list[int]:
        where = [vertex // self._rules.k for vertex in range(self._rules.vertices)]
        moves = iter(self._log.moves)
        for vertex in moves:
            where[vertex] = next(moves)
        return where

    def _lines(self) -> Iterator[str]:
        rules = self._rules
        yield self._header_line(FORMAT, VERSION, alpha=rules.alpha, order=rules.order.value)
        for (u, v), moves in self.steps():
            if moves:
                listed = ", ".join([f"[{vertex}, {server}]" for vertex, server in moves])
                yield f'{{"request": [{u}, {v}], "moves": [{listed}]}}'
            else:
                yield f'{{"request": [{u}, {v}]}}'
        if self._ending is not None:
            yield json.dumps(self._ending)
