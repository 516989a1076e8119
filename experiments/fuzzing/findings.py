"""What the fuzzer found, and how it reads."""

import shlex
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...game.rules import Rules
from ...game.state import State
from ...game.trace import Trace
from ...play.display import counted, html_text
from ...play.ratios import Ratio, ratio_text
from ...play.results import json_ratio

_STEPS_SHOWN = 20
_REFEREES_CHECKS = ("pieces together", "capacity", "legal calls", "exception", "promise")


@dataclass(frozen=True)
class Counterexample:
    """`check` names the check that failed. `command` plays the game again from `path`."""

    check: str
    reason: str
    trace: Trace = field(repr=False)
    path: Path
    command: str


@dataclass(frozen=True)
class FuzzResult:
    """`worst_ratio` is a lower bound on the ratio of the game `worst_trace`, at that game's seed.

    `forced_evictions` counts the steps at which neither piece fitted the other's server.
    If the worst game was saved, `worst_command` plays it again. `cut_short` says that time ran out.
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

    @property
    def ok(self) -> bool:
        return self.counterexample is None

    def to_json(self) -> dict[str, Any]:
        found = self.counterexample
        return {
            "ok": self.ok,
            "games": self.games,
            "steps": self.steps,
            "forced_evictions": self.forced_evictions,
            "worst_ratio": json_ratio(self.worst_ratio),
            "worst_trace": self.worst_path and str(self.worst_path),
            "worst_command": self.worst_command,
            "cut_short": self.cut_short,
            "counterexample": found
            and {
                "check": found.check,
                "reason": found.reason,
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
        lines.append(
            f"{'Passed' if self.ok else 'Played'} {counted(self.games, 'game')} with "
            f"{counted(self.steps, 'step')}, of which {self.forced_evictions:,} forced an eviction."
        )
        if self.cut_short:
            lines.append(f"The time limit ended the {'search' if self.ok else 'shrinking'}.")
        if self.sizes:
            axes = zip(*((r.servers, r.k, r.epsilon) for r in self.sizes), strict=True)
            spans = (f"{n} from {min(a)} to {max(a)}" for n, a in zip("ℓkε", axes, strict=True))
            lines.append(f"Sizes: {', '.join(spans)}.")
        if self.worst_ratio is not None and self.worst_trace is not None:
            ratio = ratio_text(self.worst_ratio, down=True)
            lines.append(
                f"Worst ratio in one game: at least {ratio}, at {_sizes(self.worst_trace)}."
            )
        if self.worst_path:
            lines.append(f"That game is in {self.worst_path}. To play it again:")
            lines.append(f"  {self.worst_command}")
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        return html_text(str(self))


def _sizes(trace: Trace) -> str:
    rules = trace._rules
    return f"ℓ = {rules.servers}, k = {rules.k}, ε = {rules.epsilon} (capacity {rules.capacity})"


def _story(trace: Trace) -> Iterator[str]:
    yield f"The smallest game found has {counted(len(trace), 'edge')}, at {_sizes(trace)}:"
    if len(trace) > _STEPS_SHOWN:
        yield f"  … {len(trace) - _STEPS_SHOWN:,} earlier steps are in the trace"
    state = State(trace._rules)
    for step, ((u, v), moves) in enumerate(trace.steps(), 1):
        ends = " and ".join(f"{p.size} on server {p.server}" for p in map(state.find, (u, v)))
        told = [f"{state.find(w).size} to server {s} (vertex {w})" for w, s in moves[:6]]
        for vertex, server in moves:
            state.move(state.find(vertex), server)
        if step > len(trace) - _STEPS_SHOWN:
            answer = ", ".join(told + ["…"] * (len(moves) > 6)) or "nothing"
            yield f"  {step}. edge ({u}, {v}) joins {ends}; moves {answer}; loads {state.loads}"
        state.join(u, v)
