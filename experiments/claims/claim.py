"""A claim with its verdict, as users get it."""

from dataclasses import asdict, dataclass
from typing import Any

from ...play.display import html_table
from ..figures.picture import Picture, drawing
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
        with drawing():
            from .drawing import claim_picture

            return claim_picture(self.curves, Styles(c.test.algorithm for c in self.curves))

    def _repr_html_(self) -> str:
        rows = [
            (c.test.algorithm, c.test.panel.title, c.test.prediction, c.verdict, c.reason)
            for c in self.curves
        ]
        return html_table([(self.id, self.statement, self.verdict)]) + html_table(rows)
