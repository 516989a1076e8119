"""What `attack` found, and how it reads."""

from dataclasses import dataclass
from typing import Any

from ....play.ratios import Measured, Ratio, RatioKind, json_ratio, ratio_text
from ....play.results import Result
from ....support.display import Row, Tabulated


@dataclass(frozen=True)
class Attack(Tabulated):
    """The result of `attack`. `witness` is the worst game found, after `games` games.

    `ratio` is the algorithm's worst case if `ratio_is` is "exact", and a lower bound on it if
    "at least". If "estimate", it is the mean on the witness's edges over `seeds` fresh seeds,
    with a 99% `interval`. `script_ratio` is what the written script reaches.
    `stopped_by` is "the clock" or "Ctrl-C" if the seed may not repeat the search.
    """

    ratio: Ratio
    ratio_is: RatioKind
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

    def rows(self) -> list[dict[str, Any]]:
        """The witness as one flat dict, for pandas. The other games are not kept."""
        return [self.witness.to_row() | {"games": self.games, "worst_case_is": self.ratio_is}]

    def __str__(self) -> str:
        if self.ratio_is == "exact":
            return f"{self.ratio} (exact: all {self.games:,} games were played)"
        measured = Measured(
            self.ratio, self.ratio_is == "at least", self.ratio_is == "estimate", self.interval
        )
        if self.ratio_is == "at least":
            return f"{measured} (the worst of {self.games:,} games)"
        if not self.seeds:
            return (
                f"unknown ({ratio_text(self.ratio)} in one lucky game; no time was left for more)"
            )
        return f"{measured} (on {self.seeds} fresh seeds)"

    def _rows(self) -> list[Row]:
        return [*self.witness._rows(), ("", ""), ("worst case", str(self))]
