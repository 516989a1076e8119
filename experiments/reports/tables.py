"""Tables, as CSV and LaTeX in which users' text stays text."""

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass

_LATEX = {
    **{char: f"\\{char}" for char in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "\n": " "},
    **{"[": "{[}", "]": "{]}", "*": "{*}", "-": "-{}", '"': r"\texttt{\char34}", "`": r"\`{}"},
    **{"ℓ": r"$\ell$", "ε": r"$\varepsilon$", "≥": r"$\geq$", "≈": r"$\approx$", "·": r"$\cdot$"},
}


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[object]]

    def csv(self) -> str:
        text = io.StringIO()
        csv.writer(text).writerows([map(_inert, row) for row in (self.header, *self.rows)])
        return text.getvalue()

    def latex(self) -> str:
        """A plain tabular, which needs no package."""
        header, *rows = (
            " & ".join(_latex(cell) for cell in row) + r" \\" for row in (self.header, *self.rows)
        )
        begin = rf"\begin{{tabular}}{{{'l' * len(self.header)}}}"
        return "\n".join(
            [begin, r"\hline", header, r"\hline", *rows, r"\hline", "\\end{tabular}\n"]
        )


def _inert(cell: object) -> object:
    """A spreadsheet runs text that begins like a formula, unless an apostrophe comes first."""
    risky = isinstance(cell, str) and re.match(r"\s*[=+\-@]|[\t\r]", cell)
    return f"'{cell}" if risky else cell


def _latex(cell: object) -> str:
    text = "" if cell is None else f"{cell:.4g}" if isinstance(cell, float) else str(cell)
    return re.sub(r"-\{\}(?!-)", "-", "".join(_LATEX.get(char, char) for char in text))
