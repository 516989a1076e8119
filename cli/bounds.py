"""The commands that find lower bounds: solve and attack."""

from pathlib import Path
from typing import Annotated

import typer

import partlab

from ..experiments.solving import DEFAULT_SECONDS
from . import arguments as a
from .render import show_result, table
from .terminal import print_json, say, working

commands = typer.Typer()


@commands.command(epilog=a.examples("solve -l 2 -k 4 --epsilon 1/4 --certificate proof.jsonl"))
def solve(
    servers: a.Servers,
    k: a.K,
    epsilon: a.Epsilon = "1/8",
    certificate: Annotated[
        Path | None, typer.Option(help="Write the adversary's strategy to this file.")
    ] = None,
    time_limit: Annotated[
        float, typer.Option(help="Seconds, after which the value is an interval.")
    ] = DEFAULT_SECONDS,
    as_json: a.Json = False,
) -> None:
    """Find the best strict competitive ratio of any deterministic algorithm, at a small size."""
    with working(as_json) as progress:
        found = partlab.solve(
            servers,
            k,
            epsilon=epsilon,
            certificate=certificate,
            time_limit=time_limit,
            progress=progress,
        )
    game = f"ℓ = {found.servers}, k = {found.k}, capacity {found.capacity}"
    rows = [("game", game), ("value", str(found))]
    rows += [("certificate", str(certificate))] if certificate else []
    print_json(found.to_json()) if as_json else table(("", ""), rows)


@commands.command(
    epilog=a.examples("attack greedy -l 2 -k 3", "attack mine.py -l 4 -k 32 --trace worst.jsonl")
)
def attack(
    algorithm: a.AlgorithmArg,
    servers: a.Servers,
    k: a.K,
    epsilon: a.Epsilon = "1/8",
    budget: Annotated[
        int | None,
        typer.Option(metavar="GAMES", help="By default all games up to 50,000, or else 3,000."),
    ] = None,
    seed: a.Seed = 0,
    trace: a.TraceFile = None,
    as_json: a.Json = False,
) -> None:
    """Find the worst input for an algorithm."""
    with working(as_json, trace) as progress:
        found = partlab.attack(
            algorithm,
            servers,
            k,
            epsilon=epsilon,
            budget=budget,
            seed=seed,
            trace=trace,
            progress=progress,
        )
    if as_json:
        print_json(found.to_json())
    else:
        show_result(found.witness)
        say(f"\nWorst case: {found}")
