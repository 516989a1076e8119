"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..files.reading import FORMATS

_SPEC = (
    "A name from 'partlab list', file.py, file.py:Object, module:Object or exec:COMMAND; "
    "then any ,option=value, and ,@NAME for a short name."
)
_FILES, GENERAL = "Reading the file", "The general model"

AlgorithmArg = Annotated[str, Argument(metavar="ALGORITHM", help=_SPEC)]
AlgorithmsArg = Annotated[list[str], Argument(metavar="ALGORITHM...", help=_SPEC)]
AdversaryArg = Annotated[str, Argument(metavar="ADVERSARY", help=f"{_SPEC} Or a file of edges.")]
FileArg = Annotated[
    Path, Argument(metavar="FILE", help="An edge list, a trace or a graph; see --format.")
]
Servers = Annotated[int, Option("-l", "--servers", help="ℓ, the number of servers.")]
K = Annotated[int, Option("-k", "--k", help="The vertices on each server.")]
FileServers = Annotated[
    int | None, Option("-l", "--servers", help="ℓ. By default from the trace or the vertex count.")
]
FileK = Annotated[
    int | None, Option("-k", "--k", help="k. By default from the trace or the vertex count.")
]
Epsilon = Annotated[str, Option(help="The algorithm's capacity is k + ⌊εk⌋. As 1/8 or 0.125.")]
FileEpsilon = Annotated[str | None, Option(help="ε. By default from the trace, or else 1/8.")]
Alpha = Annotated[
    int | None,
    Option(help="Play the general model, where a move costs α.", rich_help_panel=GENERAL),
]
Order = Annotated[
    str | None, Option(help="pay-first (the default) or move-first.", rich_help_panel=GENERAL)
]
Requests = Annotated[
    int | None, Option(help="End the game after this many requests.", rich_help_panel=GENERAL)
]
Seed = Annotated[int, Option(help="The same seed gives the same game.")]
TraceFile = Annotated[Path | None, Option(help="Write the game to this file.", readable=False)]
TimeLimit = Annotated[float, Option(help="Seconds for OPT, after which it is an interval.")]
Json = Annotated[bool, Option("--json", help="Print one JSON object.")]
Strict = Annotated[
    bool,
    Option(
        "--strict", help="Skip nothing: a broken promise, or a row that is no request, is an error."
    ),
]
Placement = Annotated[
    str,
    Option(
        help="Where vertices start: label, shuffled, or a file of 'label server' lines.",
        rich_help_panel=_FILES,
    ),
]
Columns = Annotated[
    str | None,
    Option(help="The two vertex columns: 2,3 (from 1) or src,dst.", rich_help_panel=_FILES),
]
Header = Annotated[
    bool | None,
    Option("--header/--no-header", help="Whether the table has a header.", rich_help_panel=_FILES),
]
Format = Annotated[str | None, Option(help=f"One of {', '.join(FORMATS)}.", rich_help_panel=_FILES)]
Encoding = Annotated[
    str | None, Option(help="Such as cp1251, if the file does not say.", rich_help_panel=_FILES)
]
OddRows = Annotated[
    str | None,
    Option(
        help="keep or skip: what to do with rows that may be no request.", rich_help_panel=_FILES
    ),
]
SortByTime = Annotated[
    bool,
    Option("--sort-by-time", help="Play rows in the order of their times.", rich_help_panel=_FILES),
]
TimeColumn = Annotated[
    str | None,
    Option(
        help="Sort by this column (a name, or a position from 1) or edge attribute.",
        rich_help_panel=_FILES,
    ),
]
Bipartite = Annotated[
    bool,
    Option(
        "--bipartite",
        help="Keep the two columns' labels apart, so that user 0 is not item 0.",
        rich_help_panel=_FILES,
    ),
]


def examples(*commands: str) -> str:
    return "Examples:\n\n" + "\n\n".join(f"partlab {command}" for command in commands)
