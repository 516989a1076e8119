"""What `attack` found, and how it reads."""

from dataclasses import dataclass
from typing import Any, Literal

from ...play.display import html_table
from ...play.ratios import Ratio, ratio_text
from ...play.results import Result, json_ratio


@dataclass(frozen=True)
class Attack:
    """`witness` is the worst game found, after `games` games.

    `ratio` is the algorithm's worst case if `ratio_is` is "exact", and a lower bound on it if
    "at least". If "estimate", it is the mean on the witness's edges over `seeds` fresh seeds.
    `stopped_by` is "the clock" or "Ctrl-C" if the seed may not repeat the search.
    """

    ratio: Ratio
    ratio_is: Literal["exact", "at least", "estimate"]
    interval: tuple[float, float] | None
    games: int
    witness: Result
    seeds: int = 0
    stopped_by: str | None = None
    script_ratio: Ratio | None = None

    def to_json(self) -> dict[str, Any]:
        """`ratio` stays the witness's cost over its OPT, as for every game."""
        found: dict[str, Any] = {"worst_case_is": self.ratio_is, "games": self.games}
        if self.ratio_is == "estimate":
            mean = json_ratio(self.ratio) if self.seeds else None
            found |= {"expected_ratio": mean, "interval": self.interval}
        found |= {"stopped_by": self.stopped_by, "script_ratio": json_ratio(self.script_ratio)}
        return self.witness.to_json() | found

    def __str__(self) -> str:
        if self.ratio_is == "exact":
            return f"{self.ratio} (exact: all {self.games:,} games were played)"
        if self.ratio_is == "at least":
            return (
                f"at least {ratio_text(self.ratio, down=True)} (the worst of {self.games:,} games)"
            )
        if not self.seeds:
            return (
                f"unknown ({ratio_text(self.ratio)} in one lucky game; no time was left for more)"
            )
        spread = " [{:.2f}, {:.2f}]".format(*self.interval) if self.interval else ""
        return f"about {ratio_text(self.ratio)}{spread} (on {self.seeds} fresh seeds)"

    def _repr_html_(self) -> str:
        return html_table([("worst case", self)]) + self.witness._repr_html_()
