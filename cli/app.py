"""The `partlab` command."""

import io
import sys
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

import partlab

from . import authoring, games, proofs, searches, show, studies
from .arguments import examples
from .spelling import HANDLER

# What a person wants to do, and the commands for it, in the order that --help lists them.
_GROUPS = {
    "Play one game": ("list", "duel", "replay", "opt"),
    "Understand a game": ("show", "plot"),
    "Write and test a player": ("new", "fuzz", "score", "attack"),
    "Prove a bound, and check it": ("bounds", "solve", "prove", "verify"),
    "Run many games": ("curve", "reproduce", "sweep", "report"),
}
_GROUP_OF = {name: group for group, names in _GROUPS.items() for name in names}


class _Commands(TyperGroup):
    def list_commands(self, ctx: Any) -> list[str]:
        return sorted(self.commands, key=list(_GROUP_OF).index)

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        for name, command in self.commands.items():
            command.rich_help_panel = _GROUP_OF[name]  # type: ignore[attr-defined]
        # Recent versions of typer show <bool> after a flag, as if it took a value.
        for command in self, *self.commands.values():
            for parameter in command.get_params(ctx):
                if getattr(parameter, "is_flag", False):
                    parameter.metavar = ""
        return super().parse_args(ctx, args)


app = typer.Typer(
    cls=_Commands,
    help="An adversarial lower-bound lab for online graph partitioning. "
    "Exit status: 0 fine, 1 a rule was broken or a claim failed, 2 bad input.",
    epilog=examples(
        "duel greedy doubling -l 8 -k 64 --trace game.jsonl",
        "show game.jsonl",
        "replay greedy traffic.csv",
        "reproduce",
    ),
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.add_typer(games.commands)
app.add_typer(show.commands)
app.add_typer(studies.commands)
app.add_typer(authoring.commands)
app.add_typer(searches.commands)
app.add_typer(proofs.commands)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"partlab {partlab.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True),
    ] = False,
) -> None:
    pass


def main() -> None:
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=HANDLER)
    app(prog_name="partlab")
