"""Tables, as CSV and LaTeX in which users' text stays text."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass

from ...support.display import inert
from .latex import latex_cell


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[object]]

    def csv(self) -> str:
        text = io.StringIO()
        csv.writer(text).writerows([map(inert, row) for row in (self.header, *self.rows)])
        return text.getvalue()

    def latex(self) -> str:
        """A plain tabular, which needs no package."""
        header, *rows = (
            " & ".join(map(latex_cell, row)) + r" \\" for row in (self.header, *self.rows)
        )
        begin = rf"\begin{{tabular}}{{{'l' * len(self.header)}}}"
        return "\n".join(
            [begin, r"\hline", header, r"\hline", *rows, r"\hline", "\\end{tabular}\n"]
        )
