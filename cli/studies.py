"""The commands that play many games."""

from __future__ import annotations

from typing import Annotated

import typer

import partlab
from partlab.cli import arguments as a
from partlab.cli.render import table
from partlab.cli.terminal import say, working
from partlab.experiments.figures import ratio_text

commands = typer.Typer()


@commands.command(epilog=a.examples("reproduce", "reproduce --quick --algorithm mine.py"))
def reproduce(
    quick: Annotated[bool, typer.Option("--quick", help="Small sizes only.")] = False,
    algorithm: Annotated[list[str] | None, typer.Option(help="Add an algorithm.")] = None,
) -> None:
    """Show the ratio that each of the paper's constructions forces, beside its proven floor."""
    with working() as progress:
        curves = partlab.reproduce(algorithm or (), quick=quick, progress=progress)
    for points in curves:
        first = points[0]
        kind = "exact" if first.games == 1 else f"estimated from {first.games} seeds"
        say(f"\n{first.adversary}: ratio at ε = 1/8, {kind}", "bold")
        rows = [
            (
                str(p.servers),
                str(p.k),
                *(ratio_text(r) for _, r in p.ratios),
                ratio_text(p.floor, True),
            )
            for p in points
        ]
        table(("ℓ", "k", *(name for name, _ in first.ratios), "proven floor"), rows, right=0)
