"""Small HTML tables for notebooks."""

from collections.abc import Iterable, Sequence
from html import escape


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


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
