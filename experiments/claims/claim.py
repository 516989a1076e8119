"""A claim with its verdict, as users get it."""

from dataclasses import asdict, dataclass
from typing import Any

from ...play.display import html_table
from ..figures.picture import Picture
from ..figures.style import Styles
from .model import Curve, Verdict


@dataclass(frozen=True)
class Claim:
    id: str
    verdict: Verdict
    source: str
    statement: str
    command: str
    curves: tuple[Curve, ...]

    def to_json(self) -> dict[str, Any]:
        curves = [{"verdict": c.verdict, "reason": c.reason, **asdict(c)} for c in self.curves]
        return {**vars(self), "curves": curves}

    def plot(self) -> Picture:
        from .drawing import claim_picture  # matplotlib is slow to load

        return claim_picture(self.curves, Styles(curve.test.algorithm for curve in self.curves))

    def _repr_html_(self) -> str:
        rows = [
            (c.test.algorithm, c.test.panel.title, c.test.prediction, c.verdict, c.reason)
            for c in self.curves
        ]
        return html_table([(self.id, self.statement, self.verdict)]) + html_table(rows)
