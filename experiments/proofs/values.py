"""What is known of the value of a game, and how to say it."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from ...game.players import Edge
from ...support.display import Row, Tabulated

MEANING = (
    "The ratio is the least c ≥ 1 with cost ≤ c·OPT + a constant, on inputs of any length. The "
    "learning model's ratio is strict: it allows no constant, so one short game can decide it."
)


class Bound(NamedTuple):
    """A floor or a ceiling, its source, and a command that shows it."""

    ratio: Fraction
    by: str
    command: str


@dataclass(frozen=True)
class GameValue(Tabulated):
    """Proven bounds, `lower` and `upper`, on the best ratio of a deterministic algorithm.

    It is the strict ratio, except in the general model, where `upper` is None if none is proven.
    If `randomized`, they are on that of a randomized one, against an oblivious adversary.
    """

    servers: int
    k: int
    capacity: int
    lower: Fraction
    upper: Fraction | None
    randomized: bool = False

    @property
    def value(self) -> Fraction | None:
        """None unless the bounds meet."""
        return self.lower if self.lower == self.upper else None

    def to_json(self) -> dict[str, Any]:
        bounds = {"lower": str(self.lower), "upper": self.upper and str(self.upper)}
        return {"value": self.value and str(self.value), **vars(self), **bounds}

    def __str__(self) -> str:
        if self.value is not None:
            return f"{self.value} (exact)"
        return f"between {self.lower} and {self.upper} (a longer --time-limit may close the gap)"

    def _rows(self) -> list[Row]:
        game = f"ℓ = {self.servers}, k = {self.k}, capacity {self.capacity}"
        return [("game", game), ("randomized value" if self.randomized else "value", str(self))]


@dataclass(frozen=True, kw_only=True)
class GeneralValue(GameValue):
    """Proven bounds on the best deterministic ratio in the general model, up to a constant.

    `upper` is None if no finite one is proven. With a `graph`, all three figures are of the game
    in which only its edges are requested, and of them only `lower` holds for the full game.
    """

    model: str = "general"
    alpha: int
    order: str
    graph: tuple[Edge, ...] | None
    work_functions: int
    stopped_by: str | None

    def to_json(self) -> dict[str, Any]:
        full = {"lower": str(self.lower), "upper": None}
        return super().to_json() | ({"without_graph": full} if self.graph else {})

    def __str__(self) -> str:
        if self.value is not None:
            found = f"{self.value} (exact)"
        elif self.upper is not None:
            found = f"between {self.lower} and {self.upper} (stopped by {self.stopped_by})"
        else:
            found = f"at least {self.lower}, with no finite upper end yet"
            found += f" (stopped by {self.stopped_by})"
        return f"{found}, on this graph only" if self.graph else found

    def _rows(self) -> list[Row]:
        (_, game), _ = super()._rows()
        rows = [("game", f"{game}, α = {self.alpha}, {self.order}")]
        if self.graph:
            rows += [
                ("graph", "requests only on " + " ".join(f"{u}-{v}" for u, v in self.graph)),
                ("limited value", str(self)),
                ("full game", f"at least {self.lower}; a graph gives no upper bound on it"),
            ]
        else:
            rows.append(("value", str(self)))
        if self.value is None and self.lower < self.k:
            rows.append(("known", f"at least {self.k} in the full game; see partlab bounds"))
        if self.work_functions:
            rows.append(("work functions", f"{self.work_functions:,}, up to symmetry"))
        return [*rows, ("meaning", MEANING)]
