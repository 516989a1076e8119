"""The commands about every algorithm at once: bounds, solve and prove."""

from pathlib import Path
from typing import Annotated

import typer

import partlab

from ..experiments.proofs.solve import DEFAULT_SECONDS
from . import arguments as a
from .render import show_rows, table
from .terminal import print_json, say, working

commands = typer.Typer()


@commands.command(
    epilog=a.examples(
        "bounds -l 8 -k 256", "bounds -l 4 -k 512 --epsilon 1/32", "bounds -l 3 -k 2 --alpha 1"
    )
)
def bounds(
    servers: a.Servers,
    k: a.K,
    epsilon: a.Epsilon = "1/8",
    alpha: a.Alpha = None,
    order: a.Order = None,
    as_json: a.Json = False,
) -> None:
    """See what is proven of the best competitive ratio at one size."""
    with working(as_json):
        found = partlab.bounds(servers, k, epsilon=epsilon, alpha=alpha, order=order)
    print_json(found.to_json()) if as_json else show_rows(found)


@commands.command(
    epilog=a.examples(
        "solve -l 2 -k 4 --epsilon 1/4 --certificate proof.jsonl",
        "solve -l 2 -k 3 --randomized",
        "solve -l 3 -k 2 --alpha 1 --graph ring",
    )
)
def solve(
    servers: a.Servers,
    k: a.K,
    epsilon: a.Epsilon = "1/8",
    alpha: a.Alpha = None,
    order: a.Order = None,
    graph: Annotated[
        str | None,
        typer.Option(
            help="Allow requests only on ring, star, complete or the edges in a file. "
            "This reaches further, but bounds the full game only from below.",
            rich_help_panel=a.GENERAL,
        ),
    ] = None,
    randomized: Annotated[
        bool, typer.Option("--randomized", help="Allow coins, which the adversary cannot see.")
    ] = False,
    certificate: Annotated[
        Path | None, typer.Option(help="Write a proof to this file, for partlab verify.")
    ] = None,
    time_limit: Annotated[
        float, typer.Option(help="Seconds, after which the value is an interval.")
    ] = DEFAULT_SECONDS,
    as_json: a.Json = False,
) -> None:
    """Find the best competitive ratio of any algorithm, at a small size."""
    with working(as_json) as progress:
        found = partlab.solve(
            servers,
            k,
            epsilon=epsilon,
            alpha=alpha,
            order=order,
            graph=graph,
            randomized=randomized,
            certificate=certificate,
            time_limit=time_limit,
            progress=progress,
        )
    rows = found._rows() + ([("certificate", str(certificate))] if certificate else [])
    print_json(found.to_json()) if as_json else table(("", ""), rows)


@commands.command(
    epilog=a.examples(
        "prove doubling -l 3 -k 8 --certificate proof.jsonl",
        "prove mine.py -l 2 -k 16 --trace escape.jsonl",
    )
)
def prove(
    adversary: a.AdversaryArg,
    servers: a.Servers,
    k: a.K,
    epsilon: a.Epsilon = "1/8",
    seed: Annotated[int, typer.Option(help="Fixes what the script draws from rng.")] = 0,
    reuse: Annotated[
        bool,
        typer.Option(
            "--reuse", help="Let won positions cover similar ones. Faster, but may hide a hole."
        ),
    ] = False,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="After this, the ratio is an interval.")
    ] = DEFAULT_SECONDS,
    certificate: Annotated[
        Path | None, typer.Option(help="Write the proof to this file.", readable=False)
    ] = None,
    trace: Annotated[
        Path | None, typer.Option(help="Write the best escape to this file.", readable=False)
    ] = None,
    alpha: Annotated[int | None, typer.Option(hidden=True)] = None,
    order: Annotated[str | None, typer.Option(hidden=True)] = None,
    as_json: a.Json = False,
) -> None:
    """Find the ratio that one script forces from every deterministic algorithm."""
    with working(as_json, trace) as progress:
        if alpha is not None or order is not None:
            raise partlab.InputError(
                "prove does not serve the general model. For a proven lower bound there, "
                "use solve --alpha N, with --graph to limit the adversary's requests"
            )
        proof = partlab.prove(
            adversary,
            servers,
            k,
            epsilon=epsilon,
            seed=seed,
            reuse=reuse,
            certificate=certificate,
            trace=trace,
            time_limit=time_limit,
            progress=progress,
        )
    if as_json:
        return print_json(proof.to_json())
    say(str(proof))
    if certificate:
        say(f"The proof is in {certificate}, for partlab verify.")
    if trace and proof.escape:
        say(f"The escape is in {trace}, for partlab show.")
