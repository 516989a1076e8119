"""What the fuzzer found, and how it reads."""

import shlex
from collections import deque
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ....game.errors import Rule
from ....game.general.rules import GeneralRules, model_fields
from ....game.rules import Rules
from ....game.trace import Trace
from ....play.ratios import Ratio, json_ratio, ratio_text
from ....play.show import words
from ....play.show.story import show
from ....support.display import counted, html_text

_STEPS_SHOWN = 10
_REFEREES_CHECKS = set(Rule) - {Rule.TIME}


@dataclass(frozen=True)
class Counterexample:
    """A game that fails the named `check`. `command` plays it again from `path`."""

    check: str
    reason: str
    trace: Trace = field(repr=False)
    path: Path
    command: str


@dataclass(frozen=True)
class FuzzResult:
    """The result of `fuzz`.

    `worst_ratio` is a lower bound on the ratio of the game `worst_trace`, at that game's seed.
    `forced_evictions` counts the steps at which neither piece fitted the other's server.
    The general model forces none; there, a step is a request.
    If the worst game was saved, `worst_command` plays it again. `cut_short` says that time ran out.
    `unclaimed_games` of the `games` were at sizes where `max_ratio` is infinite or undefined.
    """

    games: int
    steps: int
    forced_evictions: int
    sizes: tuple[Rules, ...] = field(repr=False)
    worst_ratio: Ratio | None
    worst_trace: Trace | None = field(repr=False)
    counterexample: Counterexample | None
    worst_path: Path | None = None
    worst_command: str | None = None
    cut_short: bool = False
    built_in_games: int = 0
    unclaimed_games: int = 0
    _worst_at: tuple[tuple[Rules, Ratio], ...] = field(default=(), repr=False)
    _moves: int = field(default=0, repr=False)

    @property
    def _general(self) -> list[GeneralRules]:
        return [rules for rules in self.sizes if isinstance(rules, GeneralRules)]

    def rows(self) -> list[dict[str, Any]]:
        """For each size, a lower bound on the worst ratio there, as a flat dict for pandas."""
        return [
            {"servers": r.servers, "k": r.k, "epsilon": float(r.epsilon), "ratio": float(ratio)}
            | model_fields(r)
            for r, ratio in self._worst_at
        ]

    @property
    def ok(self) -> bool:
        return self.counterexample is None

    def to_json(self) -> dict[str, Any]:
        found = self.counterexample
        return {
            "ok": self.ok,
            "games": self.games,
            "built_in_games": self.built_in_games,
            "unclaimed_games": self.unclaimed_games,
            "steps": self.steps,
            "forced_evictions": self.forced_evictions,
            **({"moves": self._moves} if self._general else {}),
            "worst_ratio": json_ratio(self.worst_ratio),
            "worst_trace": self.worst_path and str(self.worst_path),
            "worst_command": self.worst_command,
            "cut_short": self.cut_short,
            "counterexample": found
            and {
                "check": found.check,
                "reason": found.reason,
                **model_fields(found.trace.rules),
                "edges": list(found.trace.edges()),
                "trace": str(found.path),
                "command": found.command,
            },
        }

    def __str__(self) -> str:
        lines = []
        if found := self.counterexample:
            lines += [f"Failed ({found.check}): {found.reason}", "", *_story(found.trace), ""]
            lines += [f"The trace is in {found.path}. To play it again:", f"  {found.command}"]
            if found.check not in _REFEREES_CHECKS:
                lines.append("That shows the game, but only fuzz applies this check.")
            lines += ["To go through its steps:", f"  partlab show {shlex.quote(str(found.path))}"]
            lines.append("")
        if self.built_in_games:
            lines.append(f"The built-in adversaries played {counted(self.built_in_games, 'game')}.")
        if self.games or not self.built_in_games:
            games = f"{'Passed' if self.ok else 'Played'} {counted(self.games, 'game')}"
            lines.append(f"{games} with {self._steps()}.")
        if self.unclaimed_games:
            lines.append(
                f"In {self.unclaimed_games:,} of them the ratio was not checked, since the claim "
                "is infinite or undefined at their size."
            )
        if self.cut_short:
            lines.append(f"The time limit ended the {'search' if self.ok else 'shrinking'}.")
        if self.sizes:
            axes = zip(*((r.servers, r.k, r.epsilon) for r in self.sizes), strict=True)
            spans = (f"{n} from {min(a)} to {max(a)}" for n, a in zip("ℓkε", axes, strict=True))
            lines.append(f"Sizes: {', '.join([*spans, *self._general_spans()])}.")
        if self.worst_ratio is not None and self.worst_trace is not None:
            ratio = ratio_text(self.worst_ratio, down=True)
            lines.append(
                f"Worst ratio in one game: at least {ratio}, at {_sizes(self.worst_trace)}."
            )
        if self.worst_path:
            lines.append(f"That game is in {self.worst_path}. To play it again:")
            lines.append(f"  {self.worst_command}")
        return "\n".join(lines)

    def _steps(self) -> str:
        if self._general:
            return f"{counted(self.steps, 'request')} and {counted(self._moves, 'move')}"
        return (
            f"{counted(self.steps, 'step')}, of which {self.forced_evictions:,} forced an eviction"
        )

    def _general_spans(self) -> list[str]:
        if not (alphas := [rules.alpha for rules in self._general]):
            return []
        orders = sorted({rules.order for rules in self._general}, reverse=True)
        return [f"α from {min(alphas)} to {max(alphas)}", " and ".join(orders)]

    def _repr_html_(self) -> str:
        return html_text(str(self))


def _sizes(trace: Trace) -> str:
    rules = trace.rules
    sizes = f"ℓ = {rules.servers}, k = {rules.k}, ε = {rules.epsilon} (capacity {rules.capacity})"
    return sizes + (
        f", α = {rules.alpha}, {rules.order}" if isinstance(rules, GeneralRules) else ""
    )


def _story(trace: Trace) -> list[str]:
    """The last steps, in the words of `show`."""
    length = counted(len(trace), "request" if isinstance(trace.rules, GeneralRules) else "edge")
    lines = [f"The smallest game found has {length}, at {_sizes(trace)}:"]
    if (earlier := len(trace) - _STEPS_SHOWN) > 0:
        lines.append(f"… {earlier:,} earlier steps are in the trace")
    story = show(trace)
    return lines + words.steps(map(story._lines, deque(story.steps(), _STEPS_SHOWN)))
