"""The command that tells one game step by step."""

import json
import sys
from pathlib import Path
from typing import Annotated

import typer

import partlab

from . import arguments as a
from .terminal import say, working

commands = typer.Typer()


@commands.command(
    epilog=a.examples(
        "show game.jsonl", "show game.jsonl --costliest 3", "show game.jsonl --html game.html"
    )
)
def show(
    trace: Annotated[Path, typer.Argument(metavar="TRACE", help="A file written by --trace.")],
    step: Annotated[
        int | None, typer.Option(metavar="N", help="Only this step. Steps count from 1.")
    ] = None,
    costliest: Annotated[
        int | None, typer.Option(metavar="N", help="Only the N steps that cost most.")
    ] = None,
    html: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write a page for stepping through it.", readable=False),
    ] = None,
    as_json: a.Json = False,
) -> None:
    """Go through a game step by step, and see where its cost went."""
    with working(as_json) as progress:
        story = partlab.show(trace, step=step, costliest=costliest, html=html, progress=progress)
    if as_json:
        _stream_json(story)
    elif html is None or step or costliest:
        print(story)
    if html is not None:
        say(f"The page is in {html}", stderr=as_json)


def _stream_json(story: partlab.Story) -> None:
    """`to_json()`, without holding every step of a long game at once."""
    sys.stdout.write(json.dumps(story._summary())[:-1] + ', "steps": [')
    for index, step in enumerate(story.steps()):
        sys.stdout.write((", " if index else "") + json.dumps(step))
    print("]}")
