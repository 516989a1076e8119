"""The commands for people who write players: new and fuzz."""

import os
import shlex
import tempfile
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

import partlab

from ..experiments.search.fuzzing.fuzz import DEFAULT_STEP_LIMIT
from . import arguments as a
from .terminal import print_json, say, working

commands = typer.Typer()


class Side(StrEnum):
    algorithm = "algorithm"
    adversary = "adversary"


@commands.command(epilog=a.examples("new algorithm mine", "new adversary chase"))
def new(side: Side, name: str, alpha: a.Alpha = None) -> None:
    """Write NAME.py, a short working player to start from. Never overwrites a file."""
    is_algorithm = side is Side.algorithm
    with working():
        written = partlab.new("algorithm" if is_algorithm else "adversary", name, alpha=alpha)
    path, model = shlex.quote(str(written)), "" if alpha is None else f" --alpha {alpha}"
    algorithm, adversary, k = (
        ("greedy", "doubling", 64) if alpha is None else ("affinity", "drift", 8)
    )
    players = f"{path} {adversary}" if is_algorithm else f"{algorithm} {path}"
    say(f"Wrote {path}. Try:")
    say(f"  partlab duel {players} -l 4 -k {k}{model}")
    say(f"  partlab fuzz {path}{'' if is_algorithm else ' --adversary'}{model}")


@commands.command(
    epilog=a.examples(
        "fuzz mine.py",
        "fuzz mine.py --time-limit 60 --max-k 64 --worst worst.jsonl",
        "fuzz mine.py --max-ratio 10 -k 16",
        "fuzz chase.py --adversary",
        "fuzz rematch --alpha 3 -k 2 --max-ratio 6",
    )
)
def fuzz(
    algorithm: a.AlgorithmArg,
    examples: Annotated[
        int | None,
        typer.Option(help="How many games to draw: 1,000, unless there is a time limit."),
    ] = None,
    time_limit: Annotated[float | None, typer.Option(help="Stop after this many seconds.")] = None,
    seed: a.Seed = 0,
    max_ratio: Annotated[
        str | None,
        typer.Option(
            metavar="LAW", help="Fail on a larger ratio: a number, or such as l*log(k)/epsilon."
        ),
    ] = None,
    zero_cost: Annotated[
        bool, typer.Option("--zero-cost", help="Fail on any cost when OPT is 0.")
    ] = False,
    step_limit: Annotated[float, typer.Option(help="Seconds for one step.")] = DEFAULT_STEP_LIMIT,
    servers: Annotated[int | None, typer.Option("-l", "--servers", help="Only this ℓ.")] = None,
    k: Annotated[int | None, typer.Option("-k", "--k", help="Only this k.")] = None,
    epsilon: Annotated[str | None, typer.Option(help="Only this ε.")] = None,
    alpha: a.Alpha = None,
    order: a.Order = None,
    requests: a.Requests = None,
    max_servers: Annotated[int | None, typer.Option(help="No larger ℓ than this.")] = None,
    max_k: Annotated[int | None, typer.Option(help="No larger k than this.")] = None,
    adversary: Annotated[
        bool, typer.Option("--adversary", help="The player is an adversary, not an algorithm.")
    ] = False,
    trace: Annotated[
        Path | None, typer.Option(help="Write the game that fails to this file.", readable=False)
    ] = None,
    worst: Annotated[
        Path | None,
        typer.Option(help="Write the game with the worst ratio to this file.", readable=False),
    ] = None,
    as_json: a.Json = False,
) -> None:
    """Look for the smallest game that shows a player to be wrong."""
    with working(as_json) as progress, tempfile.TemporaryDirectory() as scratch:
        os.environ.setdefault("HYPOTHESIS_STORAGE_DIRECTORY", scratch)  # not the user's folder
        options: dict[str, Any] = {"examples": examples, "seed": seed, "step_limit": step_limit}
        options |= {"servers": servers, "k": k, "epsilon": epsilon, "trace": trace}
        options |= {"max_servers": max_servers, "max_k": max_k, "worst": worst}
        options |= {"time_limit": time_limit, "alpha": alpha, "order": order, "requests": requests}
        if not adversary:
            options |= {"max_ratio": max_ratio, "zero_cost": zero_cost}
        elif max_ratio is not None or zero_cost:
            raise partlab.InputError("--max-ratio and --zero-cost are checks on an algorithm")
        run = partlab.fuzz_adversary if adversary else partlab.fuzz
        result = run(algorithm, progress=progress, **options)
    print_json(result.to_json()) if as_json else say(str(result))
    if result.ok and trace and not as_json:
        say(f"Nothing failed, so {trace} was not written.")
    if worst and result.worst_path is None and not as_json:
        say(f"No game with an edge was scored, so {worst} was not written.")
    raise typer.Exit(0 if result.ok else 1)
