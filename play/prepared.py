"""The requests of a file or a list, made ready to be played in either model."""

import os
from array import array

from ..files.numbering import Numbered
from ..files.requests import Requests
from ..game.breach import RuleBroken
from ..game.general.rules import GeneralRules
from ..game.rules import Rules
from ..game.state import State
from ..game.trace import pairs
from ..opt.packing.sieve import Sifted, merging, sift
from ..support.progress import Progress
from .inputs import Input


class Prepared:
    """Numbered requests that can still be traced to their lines. `ends` are those to play.

    The general model plays all. The learning model plays those that join two pieces and, unless
    `strict`, keep the promise.
    """

    def __init__(
        self,
        requests: Requests,
        numbered: Numbered,
        rules: Rules,
        strict: bool = False,
        progress: Progress | None = None,
    ) -> None:
        requests.labels, requests.ends = [], array("i")  # large, and no longer needed
        self.requests, self.numbered, self.rules = requests, numbered, rules
        self.name = os.path.basename(requests.name)
        self.notes, self.total = (*requests.notes, *numbered.notes), len(requests.lines)
        ends = numbered.ends
        if isinstance(rules, GeneralRules):
            if rules.requests is not None and rules.requests < self.total:
                self.notes += (f"took the first {rules.requests:,} of {self.total:,} requests",)
                self.total, ends = rules.requests, ends[: 2 * rules.requests]
            self._sifted = Sifted(ends, 0, 0, self.total - 1 if self.total else None)
        else:
            self._sifted = merging(rules, ends) if strict else sift(rules, ends, progress)
        self.ends = self._sifted.ends

    def input(self) -> Input:
        used, sifted, last = len(self.ends) // 2, self._sifted, self._sifted.last
        return Input(
            self.requests.format,
            self.requests.columns,
            self.numbered.vertices,
            self.total,
            used,
            self.total - used - sifted.skipped - sifted.undecided,
            sifted.skipped,
            sifted.undecided,
            self.notes,
            self.numbered.labels,
            None if last is None else last + 1,
            None if last is None or self.requests.unit != "line" else self.requests.lines[last],
        )

    def at(self, request: int, reason: str) -> str:
        return f"{self.requests.where(request)}: {reason}; without --strict it would be skipped"

    def located(self, broken: RuleBroken) -> RuleBroken:
        """The same breach of the promise, with the line that its step came from."""
        state = State(self.rules)
        steps = (i for i, edge in enumerate(pairs(self.numbered.ends)) if state.join(*edge))
        request = next(i for step, i in enumerate(steps, 1) if step == broken.step)
        reason = self.at(request, broken.reason)
        return RuleBroken(
            broken.side, broken.step, reason, broken.server, broken.trace, broken.rule
        )
