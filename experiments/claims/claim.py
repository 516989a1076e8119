"""A claim with its verdict, as users get it."""

from dataclasses import asdict, dataclass, replace
from typing import Any

from ...game.general.rules import model_fields
from ...play.show.picture import Picture, drawing
from ...play.show.style import Styles
from ...support.display import html_table
from .curve import Curve, Point, read_curve
from .model import Group, Verdict


@dataclass(frozen=True)
class Claim:
    """A `statement` on growth from some `source`, the `curves` that test it, and their `verdict`.

    `command` tests it again by its `id`. `group` says whose claim it is, `note` explains its
    inputs, and `see` names a claim to read with it.
    """

    id: str
    verdict: Verdict | None
    source: str
    statement: str
    command: str
    curves: tuple[Curve, ...]
    group: Group = "paper"
    note: str = ""
    see: str = ""

    def to_json(self) -> dict[str, Any]:
        curves = [
            {"verdict": c.verdict, "reason": c.reason, "basis": c.basis, **asdict(c)}
            for c in self.curves
        ]
        return {**vars(self), "curves": curves}

    def rows(self) -> list[dict[str, Any]]:
        """One flat dict for each point, for pandas."""
        return [
            {"algorithm": curve.algorithm, **point_row(curve, point)}
            for curve in self.curves
            for point in curve.points
        ]

    def plot(self) -> Picture:
        with drawing():
            from .drawing import claim_picture

            return claim_picture(self.curves, Styles(c.test.algorithm for c in self.curves))

    def _repr_html_(self) -> str:
        rows = [
            (c.test.name, c.test.panel.title, c.test.prediction, c.verdict, c.reason)
            for c in self.curves
        ]
        return html_table([(self.id, self.statement, self.verdict)]) + html_table(rows)


def point_row(curve: Curve, point: Point) -> dict[str, Any]:
    rules, ratio = curve.test.panel.rules(point.x), point.ratio
    general = {"requests": point.requests, "ratio_at_most": point.upper and point.upper.value}
    general["cut_off"] = point.cut_off
    return {
        "adversary": point.adversary,
        "servers": rules.servers,
        "k": rules.k,
        "epsilon": float(rules.epsilon),
        "ratio": ratio.value,
        "ratio_is": point.kind,
        "low": ratio.low,
        "high": ratio.high,
        "games": point.games,
        "floor": point.ratio_floor,
        "ceiling": point.ceiling,
        "command": point.command,
        **(model_fields(rules) | general if curve.test.panel.alpha else {}),
    }


def read_claim(data: dict[str, Any]) -> Claim:
    """From its entry in claims.json."""
    return replace(Claim(**data), curves=tuple(map(read_curve, data["curves"])))
