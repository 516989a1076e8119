"""The commands about one game: duel, replay, opt, verify and list."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

import partlab

from ..opt.offline.optimum import DEFAULT_TIME_LIMIT
from . import arguments as a
from .render import show_comparison, show_plugins, show_rows, show_verification
from .terminal import print_json, say, working

commands = typer.Typer()


@commands.command(
    epilog=a.examples(
        "duel greedy doubling -l 8 -k 64",
        "duel mine.py planted,away=0.1,shape=path -l 4 -k 256 --trace game.jsonl",
        "duel ilp-randomized doubling -l 8 -k 64 --seeds 50 --seed 1 --freeze 0",
    )
)
def duel(
    algorithm: a.AlgorithmArg,
    adversary: a.AdversaryArg,
    servers: a.Servers,
    k: a.K,
    epsilon: a.Epsilon = "1/8",
    seed: a.Seed = 0,
    seeds: Annotated[
        int | None, typer.Option(help="Play this many seeds, from --seed on, and give the mean.")
    ] = None,
    freeze: Annotated[
        int | None,
        typer.Option(metavar="SEED", help="With --seeds: play the edges of this seed every time."),
    ] = None,
    trace: a.TraceFile = None,
    time_limit: a.TimeLimit = DEFAULT_TIME_LIMIT,
    as_json: a.Json = False,
    alpha: a.Alpha = None,
    order: a.Order = None,
    requests: a.Requests = None,
) -> None:
    """Play an algorithm against an adversary, and compare its cost with OPT."""
    game = algorithm, adversary, servers, k
    result: partlab.Result | partlab.Mean
    with working(as_json, trace) as progress:
        shared: dict[str, Any] = {"epsilon": epsilon, "seed": seed, "time_limit": time_limit}
        shared |= {"trace": trace, "progress": progress}
        shared |= {"alpha": alpha, "order": order, "requests": requests}
        if seeds is None and freeze is not None:
            raise partlab.InputError("--freeze is for a mean over seeds; add --seeds N")
        if seeds is None:
            result = partlab.duel(*game, **shared)
        else:
            result = partlab.expected_ratio(*game, seeds=seeds, freeze=freeze, **shared)
    print_json(result.to_json()) if as_json else show_rows(result)


@commands.command(
    epilog=a.examples(
        "replay stay affinity crep traffic.csv --alpha 6 --epsilon 1.1 --plot cost.png",
        "replay cheapest traffic.csv -l 8 --columns src,dst --placement shuffled",
    )
)
def replay(
    algorithms: a.AlgorithmsArg,
    file: a.FileArg,
    servers: a.FileServers = None,
    k: a.FileK = None,
    epsilon: a.FileEpsilon = None,
    seed: a.Seed = 0,
    strict: a.Strict = False,
    trace: a.TraceFile = None,
    time_limit: a.TimeLimit = DEFAULT_TIME_LIMIT,
    as_json: a.Json = False,
    placement: a.Placement = "label",
    columns: a.Columns = None,
    header: a.Header = None,
    format: a.Format = None,
    encoding: a.Encoding = None,
    odd_rows: a.OddRows = None,
    sort_by_time: a.SortByTime = False,
    time_column: a.TimeColumn = None,
    bipartite: a.Bipartite = False,
    alpha: a.Alpha = None,
    order: a.Order = None,
    requests: a.Requests = None,
    plot: Annotated[
        Path | None, typer.Option(help="Draw the cost over time in this .png, .pdf or .svg file.")
    ] = None,
    final_placement: Annotated[
        Path | None,
        typer.Option(help="Write where the cheapest algorithm ends, as --placement reads it."),
    ] = None,
) -> None:
    """Compare algorithms on a file's requests. With --alpha, every request counts."""
    with working(as_json, trace) as progress:
        compared = partlab.replay(
            algorithms,
            file,
            servers,
            k,
            epsilon=epsilon,
            alpha=alpha,
            order=order,
            requests=requests,
            seed=seed,
            strict=strict,
            placement=placement,
            columns=columns,
            header=header,
            format=format,
            encoding=encoding,
            odd_rows=odd_rows,
            sort_by_time=sort_by_time if time_column is None else time_column,
            bipartite=bipartite,
            trace=trace,
            plot=plot,
            final_placement=final_placement,
            time_limit=time_limit,
            progress=progress,
        )
    first, *others = compared.results
    if as_json:
        print_json((compared if others else first).to_json())
    elif others:
        show_comparison(compared)
    else:
        show_rows(first)
    if plot:
        say(f"The picture is in {plot}", stderr=as_json)
    if final_placement:
        say(f"The placement of {compared.best.algorithm} is in {final_placement}", stderr=as_json)


@commands.command(
    epilog=a.examples("opt traffic.csv -l 8", "opt game.jsonl --time-limit 300 --json")
)
def opt(
    file: a.FileArg,
    servers: a.FileServers = None,
    k: a.FileK = None,
    seed: a.Seed = 0,
    strict: a.Strict = False,
    time_limit: a.TimeLimit = DEFAULT_TIME_LIMIT,
    as_json: a.Json = False,
    placement: a.Placement = "label",
    columns: a.Columns = None,
    header: a.Header = None,
    format: a.Format = None,
    encoding: a.Encoding = None,
    odd_rows: a.OddRows = None,
    sort_by_time: a.SortByTime = False,
    time_column: a.TimeColumn = None,
    bipartite: a.Bipartite = False,
    alpha: a.Alpha = None,
    order: a.Order = None,
    requests: a.Requests = None,
) -> None:
    """Find the offline optimum for a file's requests. --json gives its packing or schedule."""
    with working(as_json) as progress:
        found = partlab.optimum(
            file,
            servers,
            k,
            alpha=alpha,
            order=order,
            requests=requests,
            seed=seed,
            strict=strict,
            placement=placement,
            columns=columns,
            header=header,
            format=format,
            encoding=encoding,
            odd_rows=odd_rows,
            sort_by_time=sort_by_time if time_column is None else time_column,
            bipartite=bipartite,
            time_limit=time_limit,
            progress=progress,
        )
    print_json(found.to_json()) if as_json else show_rows(found)


@commands.command(epilog=a.examples("verify game.jsonl"))
def verify(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A trace or a certificate.")],
    as_json: a.Json = False,
) -> None:
    """Check a trace or a certificate, with code that had no part in making it."""
    with working(as_json) as progress:
        if progress:
            progress("checking", 0, None)
        found = partlab.verify(file)
    if as_json:
        print_json({**asdict(found), "lower_established": found.lower_established})
    else:
        show_verification(found)
    raise typer.Exit(0 if found.valid else 1)


@commands.command("list", epilog=a.examples("list"))
def list_plugins(alpha: a.Alpha = None) -> None:
    """Show the algorithms and adversaries that have a name, with their options."""
    show_plugins([*(partlab.plugins() if alpha is None else ()), *partlab.plugins("general")])
