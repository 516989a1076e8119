"""Results as text, as cells of a spreadsheet, and as small HTML tables for notebooks."""

import re
from collections.abc import Iterable, Sequence
from html import escape

Row = tuple[str, str]
"""A heading, and the text beside it."""


class Tabulated:
    """A result that lists its rows once, for the terminal and for a notebook."""

    def _rows(self) -> list[Row]:
        raise NotImplementedError

    def _repr_html_(self) -> str:
        return html_table(self._rows())


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def inert(cell: object) -> object:
    """A spreadsheet runs text that begins like a formula, unless an apostrophe comes first."""
    risky = isinstance(cell, str) and re.match(r"\s*[=+\-@]|[\t\r]", cell)
    return f"'{cell}" if risky else cell


def html_table(rows: Iterable[Sequence[object]]) -> str:
    """The first cell of each row is its heading. The class keeps MathJax off users' names."""
    lines = (
        f'<tr><th style="text-align:left">{escape(str(first))}</th>'
        + "".join(f'<td style="text-align:left">{escape(str(cell))}</td>' for cell in rest)
        + "</tr>"
        for first, *rest in rows
    )
    return f'<table class="tex2jax_ignore mathjax_ignore">{"".join(lines)}</table>'


def html_text(text: str) -> str:
    return f"<pre>{escape(text)}</pre>"
