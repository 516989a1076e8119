"""What `score` found, and how it reads."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, Literal

from ....game.general.rules import GeneralRules, model_fields
from ....game.rules import Rules
from ....play.ratios import Measured, Ratio, json_ratio, ratio_text
from ....play.results import UNBOUNDED
from ....support.display import html_table
from ...proofs.bounds import Bracket

CellKind = Literal["exact", "at least", "estimate", "too slow", "broken"]
_IF_EXACT = "A ceiling holds for games whose report has no unproven steps."
_MARKS: dict[str, Callable[["Cell"], bool]] = {
    "≥ marks a lower bound, where OPT is not exact.": lambda cell: cell.ratio_is == "at least",
    "≈ marks the mean over fresh seeds on frozen edges, with its 99% interval.": (
        lambda cell: cell.ratio_is == "estimate"
    ),
    "† marks a search that the time limit ended early.": lambda cell: cell.cut_short,
    f"↑ marks a game in which {UNBOUNDED}.": lambda cell: cell.may_grow,
}


@dataclass(frozen=True)
class Cell:
    """One adversary's worst game against one algorithm. `command` plays it again.

    `adversary` is the spec with the options found. If no game ended, `ratio` is None.
    """

    adversary: str
    ratio: Ratio | None
    ratio_is: CellKind
    command: str
    interval: tuple[float, float] | None = None
    cut_short: bool = False
    error: str | None = None
    may_grow: bool = False

    def __str__(self) -> str:
        if self.ratio is None:
            return "broke a rule" if self.ratio_is == "broken" else "too slow †"
        kind = self.ratio_is
        text = Measured(self.ratio, kind == "at least", kind == "estimate", self.interval).marked()
        return text + (" ↑" if self.may_grow else "") + (" †" if self.cut_short else "")


@dataclass(frozen=True)
class Score:
    """One algorithm's column. `cells` has an entry for each adversary that is in range.

    `ceiling` is the proven bound on its ratio, if it has one.
    """

    algorithm: str
    cells: Mapping[str, Cell] = field(repr=False)
    ceiling: Fraction | None = None
    _known: Bracket | None = field(default=None, repr=False)

    @property
    def _worst(self) -> Cell | None:
        played = (cell for cell in self.cells.values() if cell.ratio is not None)
        worst, known = max(played, key=lambda cell: cell.ratio or 0, default=None), self._known
        legal = all(cell.ratio_is != "broken" for cell in self.cells.values())
        # Some floors hold for the mean over an adversary's seeds, of which only one is played.
        if worst and known and legal and 1 < known.lower > (worst.ratio or 0):
            return replace(worst, ratio=known.lower, ratio_is="at least", interval=None)
        return worst

    @property
    def worst(self) -> Ratio | None:
        return self._worst.ratio if self._worst else None

    @property
    def worst_is(self) -> Literal["at least", "estimate", "unknown"]:
        """Some other input may always be worse."""
        if self._worst is None:
            return "unknown"
        return "estimate" if self._worst.ratio_is == "estimate" else "at least"

    @property
    def adversary(self) -> str | None:
        return self._worst.adversary if self._worst else None

    @property
    def command(self) -> str | None:
        return self._worst.command if self._worst else None

    @property
    def against(self) -> dict[str, Ratio | None]:
        return {name: cell.ratio for name, cell in self.cells.items()}

    def to_json(self) -> dict[str, Any]:
        return {
            "algorithm": self.algorithm,
            "worst": json_ratio(self.worst),
            "worst_is": self.worst_is,
            "interval": self._worst and self._worst.interval,
            "ceiling": json_ratio(self.ceiling),
            "adversary": self.adversary,
            "command": self.command,
            "against": {name: json_ratio(ratio) for name, ratio in self.against.items()},
            "cells": {
                name: vars(cell) | {"ratio": json_ratio(cell.ratio)}
                for name, cell in self.cells.items()
            },
        }


@dataclass(frozen=True)
class Scores:
    """The result of `score`. `scores` has an entry for each algorithm, in the order asked.

    An entry's `worst` is the highest ratio found, and `worst_is` says if that is a bound or an
    estimate. Its `adversary` and `command` repeat it. `against` maps each adversary to its ratio,
    and `cells` to the details. `ceiling` is the algorithm's proven bound, if it has one.

    No deterministic algorithm has a ratio below `floor` at this size, and none at all one below
    `randomized_floor`. `skipped` says for each adversary that is out of range why it is.
    """

    servers: int
    k: int
    epsilon: Fraction
    capacity: int
    seed: int
    scores: tuple[Score, ...]
    floor: Fraction
    randomized_floor: Fraction
    skipped: Mapping[str, str] = field(repr=False)
    _rules: Rules | None = field(default=None, repr=False)

    @property
    def ok(self) -> bool:
        """No rule was broken."""
        return all(c.ratio_is != "broken" for score in self.scores for c in score.cells.values())

    def to_json(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_rules"} | {
            **model_fields(self._rules),
            "epsilon": str(self.epsilon),
            "scores": [score.to_json() for score in self.scores],
            "floor": float(self.floor),
            "randomized_floor": float(self.randomized_floor),
            "skipped": dict(self.skipped),
        }

    def table(self) -> list[list[str]]:
        """The header, a row for each adversary, the worst of each column, and any ceilings."""
        names = dict.fromkeys(name for score in self.scores for name in score.cells)
        ceilings = [ratio_text(s.ceiling, up=True) if s.ceiling else "" for s in self.scores]
        return [
            ["adversary", *(score.algorithm for score in self.scores)],
            *([name, *(str(s.cells.get(name, "")) for s in self.scores)] for name in names),
            ["worst", *(str(score._worst or "") for score in self.scores)],
            *([["proven ceiling", *ceilings]] if any(ceilings) else []),
        ]

    def rows(self) -> list[dict[str, Any]]:
        """One flat dict for each cell, for pandas."""
        sizes = {"servers": self.servers, "k": self.k, "epsilon": float(self.epsilon)}
        sizes |= model_fields(self._rules)
        return [
            {"algorithm": score.algorithm, "adversary": name, "spec": cell.adversary, **sizes}
            | {"ratio": None if cell.ratio is None else float(cell.ratio)}
            | {"ratio_is": cell.ratio_is, "cut_short": cell.cut_short}
            | dict(zip(("low", "high"), cell.interval or (None, None), strict=True))
            for score in self.scores
            for name, cell in score.cells.items()
        ]

    def notes(self) -> list[str]:
        """What a reader of the table must know."""
        cells = [cell for score in self.scores for cell in score.cells.values()]
        floor, lower = (ratio_text(f, down=True) for f in (self.floor, self.randomized_floor))
        whom = "for any algorithm" if floor == lower else f"if deterministic, else {lower}"
        game = f"ℓ = {self.servers}, k = {self.k}, ε = {self.epsilon}"
        if isinstance(rules := self._rules, GeneralRules):
            game = f"{rules}, in games of up to {rules.length:,} requests"
        return [
            f"Ratios at {game}. A bare figure is exact for one game; another input may be worse.",
            *(legend for legend, applies in _MARKS.items() if any(map(applies, cells))),
            f"Best proven floor on the worst: {floor} {whom}.",
            *([_IF_EXACT] if any(score.ceiling for score in self.scores) else []),
            *(
                f"No game of {score.algorithm} reached the floor, so its worst is the floor itself."
                for score in self.scores
                if score._worst and score._worst not in score.cells.values()
            ),
            *([f"Out of range here: {', '.join(self.skipped)}."] if self.skipped else []),
        ]

    def _repr_html_(self) -> str:
        return html_table(self.table()) + html_table(["", note] for note in self.notes())
