"""The commands that search for an algorithm's worst games: score and attack."""

from pathlib import Path
from typing import Annotated

import typer

import partlab

from ..experiments.search.scores.score import DEFAULT_SERVERS
from ..play.ratios import ratio_text
from . import arguments as a
from .render import show_rows, table
from .terminal import print_json, say, working

commands = typer.Typer()
_FEW_EDGES = 30


@commands.command(
    epilog=a.examples("attack greedy -l 2 -k 3", "attack mine.py -l 4 -k 256 --script worst.py")
)
def attack(
    algorithm: a.AlgorithmArg,
    servers: a.Servers,
    k: a.K,
    epsilon: a.Epsilon = "1/8",
    budget: Annotated[
        int | None,
        typer.Option(metavar="GAMES", help="Search this many. By default, about a minute's work."),
    ] = None,
    time_limit: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="Search for this long instead.")
    ] = None,
    seed: a.Seed = 0,
    from_scratch: Annotated[
        bool, typer.Option("--from-scratch", help="Do not start from the built-in adversaries.")
    ] = False,
    trace: a.TraceFile = None,
    script: Annotated[
        Path | None, typer.Option(help="Save the winner to this .py file, as an adversary.")
    ] = None,
    as_json: a.Json = False,
    alpha: a.Alpha = None,
    order: a.Order = None,
    requests: a.Requests = None,
) -> None:
    """Find the worst input for an algorithm."""
    with working(as_json, trace) as progress:
        found = partlab.attack(
            algorithm,
            servers,
            k,
            epsilon=epsilon,
            alpha=alpha,
            order=order,
            requests=requests,
            budget=budget,
            time_limit=time_limit,
            from_scratch=from_scratch,
            script=script,
            seed=seed,
            trace=trace,
            progress=progress,
        )
    if as_json:
        print_json(found.to_json())
    else:
        _show_attack(found, script)


def _show_attack(found: partlab.Attack, script: Path | None) -> None:
    show_rows(found.witness)
    if 0 < len(found.witness.trace) <= _FEW_EDGES:
        say("\nEdges: " + " ".join(f"({u}, {v})" for u, v in found.witness.trace.edges()))
    say(f"\nWorst case: {found}")
    if found.stopped_by:
        say(f"The search was ended by {found.stopped_by}, so its seed may not repeat it.")
    if found.script_ratio is not None:
        weaker = f" It is the best short program, at {ratio_text(found.script_ratio, down=True)}."
        say(f"The script is in {script}.{weaker if found.script_ratio != found.ratio else ''}")


@commands.command(
    epilog=a.examples("score greedy mine.py", "score mine.py -l 2 -k 1024 --adversary chase.py")
)
def score(
    algorithms: Annotated[list[str], typer.Argument(metavar="ALGORITHM...")],
    servers: Annotated[int, typer.Option("-l", "--servers", help="ℓ.")] = DEFAULT_SERVERS,
    k: Annotated[int | None, typer.Option("-k", "--k", help="By default 256, or 8 with α.")] = None,
    epsilon: a.Epsilon = "1/8",
    seed: a.Seed = 0,
    adversary: Annotated[
        list[str] | None, typer.Option(metavar="SPEC", help="Play this adversary too.")
    ] = None,
    with_attack: Annotated[
        bool, typer.Option("--attack", help="Add attack's search as a row: a minute each.")
    ] = False,
    budget: Annotated[
        int | None, typer.Option(metavar="GAMES", help="Add it with this budget instead.")
    ] = None,
    time_limit: Annotated[
        float | None,
        typer.Option(help="Seconds for each cell. By default 5, and 1 for each 100 vertices."),
    ] = None,
    as_json: a.Json = False,
    alpha: a.Alpha = None,
    order: a.Order = None,
    requests: a.Requests = None,
) -> None:
    """See how bad algorithms can get: every adversary, at its worst options."""
    with working(as_json) as progress:
        found = partlab.score(
            algorithms,
            servers,
            k,
            epsilon=epsilon,
            alpha=alpha,
            order=order,
            requests=requests,
            seed=seed,
            adversaries=adversary or (),
            attack=with_attack if budget is None else budget,
            time_limit=time_limit,
            progress=progress,
        )
    print_json(found.to_json()) if as_json else _show_scores(found)
    raise typer.Exit(0 if found.ok else 1)


def _show_scores(found: partlab.Scores) -> None:
    header, *rows = found.table()
    table(header, rows, right=1)
    say("\n".join(["", *found.notes(), "", "To play each worst game again:"]))
    for entry in found.scores:
        say(f"  {entry.command or f'(no game of {entry.algorithm} ended)'}")
    for entry in found.scores:
        for cell in (cell for cell in entry.cells.values() if cell.error):
            say(f"\n{cell.command}\n{cell.error}", "red")
