"""The commands about many games: reproduce, sweep and report; and plot."""

from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

import partlab

from . import arguments as a
from .render import table
from .terminal import say, working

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
        bool, typer.Option("--quick", help="Too small to judge: half a minute.")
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


def _show(study: partlab.Study) -> None:
    from ..experiments.reports import summaries

    if study.claims:
        from .claims import show_claims

        show_claims(study)
    else:
        compared = summaries.comparison(cells := summaries.summarize(study._runs))
        table(compared.header, [list(map(str, row)) for row in compared.rows[: 4 * _SHOWN]])
        _say_the_rest(len(compared.rows) - 4 * _SHOWN)
        say(summaries.legend(cells))
    skipped = summaries.skipped(study._runs).rows
    for algorithm, adversary, servers, k, epsilon, reason in skipped[:_SHOWN]:
        say(f"skipped {algorithm}, {adversary}, ℓ = {servers}, k = {k}, ε = {epsilon}: {reason}")
    _say_the_rest(len(skipped) - _SHOWN)
    failures = summaries.failures(study._runs).rows
    for status, command, error in failures[:_SHOWN]:
        first, *rest = str(error).splitlines()
        say("\n  ".join([f"{status}: {command}", first, *rest[-1:]]), "red")
    _say_the_rest(len(failures) - _SHOWN)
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
