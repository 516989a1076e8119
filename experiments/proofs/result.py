"""What `prove` found, and how to say it."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ...game.trace import Trace
from ...support.display import counted, html_table


@dataclass(frozen=True)
class Escape:
    """The best game found for the algorithm. Its ratio is highest after `step`: `cost` / `opt`.

    If the ratio never rises above 1, all three are 0.
    """

    step: int
    cost: int
    opt: int
    trace: Trace = field(repr=False)

    def __str__(self) -> str:
        game = f"a game of {counted(len(self.trace), 'step')}"
        if not self.step:
            return f"{game}, in which the cost is never above OPT"
        return f"{game}, at its worst after step {self.step}: cost {self.cost}, OPT {self.opt}"


@dataclass(frozen=True)
class Proof:
    """The result of `prove`.

    Every deterministic algorithm has a ratio of at least `lower` at this size, and one of them
    holds the script to `upper`. `seed` is None if the script never drew from its `rng`.
    `escape` is the best game found for the algorithm, after a search of so many `positions`, with
    or without `reuse`. `stopped_by` says what ended the search early, and `stuck_at` where a
    script that hangs was cut off.
    """

    adversary: str
    servers: int
    k: int
    capacity: int
    seed: int | None
    reuse: bool
    lower: Fraction
    upper: Fraction
    positions: int
    escape: Escape | None
    stopped_by: str | None
    stuck_at: str | None

    @property
    def value(self) -> Fraction | None:
        """None unless the bounds meet."""
        return self.lower if self.lower == self.upper else None

    def to_json(self) -> dict[str, Any]:
        bounds = {"lower": str(self.lower), "upper": str(self.upper)}
        escape = self.escape and {key: getattr(self.escape, key) for key in ("step", "cost", "opt")}
        return {"value": self.value and str(self.value), **vars(self), **bounds, "escape": escape}

    def _rows(self) -> list[tuple[str, str]]:
        between = f"between {self.lower} and {self.upper} (stopped by {self.stopped_by})"
        return [
            ("script", self.adversary),
            ("game", f"ℓ = {self.servers}, k = {self.k}, capacity {self.capacity}"),
            (
                "forces",
                f"{self.value} (a proven bound, and the escape meets it)"
                if self.value
                else between,
            ),
            ("escape", str(self.escape or "none was found in time")),
            ("searched", counted(self.positions, "position")),
        ]

    def _meaning(self) -> list[str]:
        if self.lower > 1:
            lines = [
                f"Every deterministic algorithm has a ratio of at least {self.lower} at this size.",
                "That is a bound on the game. A duel with the bare script may give less, because",
                "the proof shows it a lazy copy of the algorithm, lets equal pieces stand in for",
                "each other, and stops at the best moment (docs/proving.md).",
            ]
        elif self.value:
            lines = ["The script proves nothing: a lazy algorithm escapes with a ratio of 1."]
        else:
            lines = ["Nothing above a ratio of 1 is proven yet."]
        if self.reuse:
            lines.append("With reuse, one branch may have covered a hole in another.")
        elif not self.value and not self.stuck_at:
            lines.append("A longer --time-limit, or --reuse, may close the gap.")
        if self.stuck_at:
            lines += [
                "One play was cut off. If this is in the script, it may hang there:",
                self.stuck_at,
            ]
        if self.seed is not None:
            lines.append(f"The script draws from rng. This is for its draws at seed {self.seed}.")
        return lines

    def __str__(self) -> str:
        rows = [f"{name:10}{text}" for name, text in self._rows()]
        return "\n".join([*rows, "", *self._meaning()])

    def _repr_html_(self) -> str:
        return html_table([*self._rows(), ("meaning", " ".join(self._meaning()))])
