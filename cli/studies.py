"""The commands about many games: reproduce, curve, sweep and report; and plot."""

from collections import Counter
from pathlib import Path
from typing import Annotated, Any

import typer

import partlab

from ..experiments.reports.tables import Table
from . import arguments as a
from .render import table
from .terminal import print_json, say, working

commands = typer.Typer()
Jobs = Annotated[int | None, typer.Option(help="Processes to use. By default one for each core.")]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster instead.")
]
Out = Annotated[Path, typer.Option(metavar="DIR", help="The folder for results and the report.")]
_SHOWN = 10
_RESUME = "The finished runs are saved, and the same command resumes."


@commands.command(
    epilog=a.examples("reproduce", "reproduce --quick --algorithm mine.py --claim separation")
)
def reproduce(
    quick: Annotated[
        bool, typer.Option("--quick", help="Too small to judge: under a minute.")
    ] = False,
    full: Annotated[
        bool, typer.Option("--full", help="Larger sizes, and twice the seeds.")
    ] = False,
    out: Out = Path("results"),
    algorithm: Annotated[
        list[str] | None, typer.Option(metavar="SPEC", help="Put this one on the curves too.")
    ] = None,
    claim: Annotated[list[str] | None, typer.Option(metavar="ID", help="Only this claim.")] = None,
    seed: Annotated[int, typer.Option(help="The base seed of all games and intervals.")] = 0,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Test the paper's claims and our findings on growth curves, and write a report."""
    with working(interrupted=_RESUME) as progress:
        if quick and full:
            raise partlab.InputError("give one of --quick and --full")
        study = partlab.reproduce(
            out,
            size="quick" if quick else "full" if full else "default",
            algorithms=algorithm or (),
            claims=claim or (),
            seed=seed,
            jobs=jobs,
            scheduler=scheduler,
            progress=progress,
        )
    _show(study)


@commands.command(
    epilog=a.examples("sweep grid.toml --out runs", "sweep grid.toml --out runs --jobs 4")
)
def sweep(
    grid: Annotated[Path, typer.Argument(metavar="SPEC.toml", help="The grid to play.")],
    out: Out,
    retry: Annotated[
        bool, typer.Option("--retry", help="Also play again the runs that did not finish.")
    ] = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Play every game of a grid. Run it again to resume."""
    with working(interrupted=_RESUME) as progress:
        study = partlab.sweep(
            grid, out, retry=retry, jobs=jobs, scheduler=scheduler, progress=progress
        )
    _show(study)


def _list(flag: str, *names: str) -> Any:
    return typer.Option(*names, metavar="LIST", help=f"{flag}, or several: 2,3,5 or 16..1024.")


def _law(words: str) -> Any:
    return typer.Option(metavar="LAW", help=f"Test that it grows {words} a law, such as l*log(k).")


@commands.command(
    epilog=a.examples(
        "curve greedy -l 2 -k 32..1024 --like k",
        'curve mine.py -l 4 -k 256 --epsilon 1/4..1/64 --at-most "l*log(k)/epsilon"',
        "curve mine.py plurality -l 4..64 -k 64 --adversary doubling",
        "curve affinity -l 4 -k 4..32 --alpha 2 --adversary ring --at-least k",
    )
)
def curve(
    algorithms: Annotated[list[str], typer.Argument(metavar="ALGORITHM...")],
    servers: Annotated[str, _list("ℓ", "-l", "--servers")],
    k: Annotated[str, _list("k", "-k", "--k")],
    epsilon: Annotated[
        str, typer.Option(metavar="LIST", help="ε, or several: 1/4,1/8 or 1/4..1/64.")
    ] = "1/8",
    alpha: Annotated[
        str | None,
        typer.Option(
            metavar="LIST",
            help="Play the general model, where a move costs α. Or several: 1,2,4 or 1..32.",
            rich_help_panel=a.GENERAL,
        ),
    ] = None,
    order: a.Order = None,
    requests: a.Requests = None,
    adversary: Annotated[
        list[str] | None,
        typer.Option(metavar="SPEC", help="Play this one, and not the worst that score finds."),
    ] = None,
    at_most: Annotated[str | None, _law("no faster than")] = None,
    at_least: Annotated[str | None, _law("at least as fast as")] = None,
    like: Annotated[str | None, _law("just like")] = None,
    seed: a.Seed = 0,
    seeds: Annotated[
        int | None, typer.Option(help="Games at each point with chance in it. By default enough.")
    ] = None,
    time_limit: Annotated[float | None, typer.Option(help="As for score.")] = None,
    out: Out = Path("results-curve"),
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    as_json: a.Json = False,
) -> None:
    """See how a ratio grows with ℓ, k, 1/ε or α, and get a verdict on your own law."""
    from .claims import show_curves

    with working(as_json, interrupted=_RESUME) as progress:
        found = partlab.curve(
            algorithms,
            servers,
            k,
            epsilon=epsilon,
            alpha=alpha,
            order=order,
            requests=requests,
            adversaries=adversary or (),
            at_most=at_most,
            at_least=at_least,
            like=like,
            seed=seed,
            seeds=seeds,
            time_limit=time_limit,
            out=out,
            jobs=jobs,
            scheduler=scheduler,
            progress=progress,
        )
    if as_json:
        print_json(found.to_json())
    else:
        show_curves(found.curves, found._lines())
        _show_failures(found.study)
        say(f"The figure is in {found.figure}, and the report in {found.study.report}")
    raise typer.Exit(0 if found.study.ok else 1)


@commands.command(epilog=a.examples("report results", "report laptop server --out both"))
def report(
    folders: Annotated[list[Path], typer.Argument(metavar="DIR...")],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Join the folders into this one.")
    ] = None,
) -> None:
    """Write a folder's report again, or join folders that were played apart."""
    with working():
        study = partlab.report(folders, out=out)
    _show(study)


@commands.command(epilog=a.examples("plot game.jsonl", "plot game.jsonl --out game.pdf"))
def plot(
    trace: Annotated[Path, typer.Argument(metavar="TRACE")],
    out: Annotated[
        Path | None,
        typer.Option(help="A .png, .pdf or .svg file. By default TRACE's name as .png."),
    ] = None,
) -> None:
    """Picture one game: each server's colors over time, and the cost beneath."""
    out = out or trace.parent / f"{trace.name.removesuffix('.gz').removesuffix('.jsonl')}.png"
    with working():
        partlab.plot(trace, out)
    say(f"The picture is in {out}")


def _say_the_rest(count: int) -> None:
    if count > 0:
        say(f"… and {count:,} more in the report")


def _show_table(found: Table) -> None:
    table(found.header, [list(map(str, row)) for row in found.rows[: 4 * _SHOWN]])
    _say_the_rest(len(found.rows) - 4 * _SHOWN)


def _show_failures(study: partlab.Study) -> None:
    from ..experiments.reports import summaries

    failures = summaries.failures(study._runs).rows
    for status, command, error in failures[:_SHOWN]:
        first, *rest = str(error).splitlines()
        say("\n  ".join([f"{status}: {command}", first, *rest[-1:]]), "red")
    _say_the_rest(len(failures) - _SHOWN)


def _show(study: partlab.Study) -> None:
    from ..experiments.reports import summaries

    if study.claims:
        from .claims import show_claims

        show_claims(study)
    else:
        cells = summaries.summarize(study._runs)
        _show_table(summaries.comparison(cells))
        say(summaries.legend(cells))
        if (costs := summaries.costs(cells)).rows:
            say("\nCosts, as means over the seeds:")
            _show_table(costs)
    skipped = summaries.skipped(study._runs).rows
    for algorithm, adversary, servers, k, epsilon, *general, reason in skipped[:_SHOWN]:
        sizes = f"ℓ = {servers}, k = {k}, ε = {epsilon}" + (
            f", α = {general[0]}" if general else ""
        )
        say(f"skipped {algorithm}, {adversary}, {sizes}: {reason}")
    _say_the_rest(len(skipped) - _SHOWN)
    _show_failures(study)

    counts = Counter(run.outcome.status for run in study._runs)
    parts = [f"{count:,} {status}" for status, count in counts.items()]
    parts += [f"{study.missing:,} not yet played"] if study.missing else []
    say(f"\nRuns: {', '.join(parts) or 'none'}. Of these, {study.played:,} are new.")
    for note in study.notes:
        say(note)
    if warning := summaries.unrepeatable(study._runs):
        say(warning, "yellow")
    if study.kept:
        say(f"The folder held a fuller report, which is now {study.kept}", "yellow")
    say(f"The report is in {study.report}")
    raise typer.Exit(0 if study.ok else 1)
