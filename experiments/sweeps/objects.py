"""The spec by which another process finds a class or function that was given from Python."""

import ast
import inspect
import os
import sys
from contextlib import suppress
from pathlib import Path
from types import ModuleType

from ...game.errors import Side
from ...play.plugins.options import Configured, convert, options_text, split_spec
from ...play.registry import NAMED
from ...support.errors import InputError
from ...support.values import shown

_WHY = "games run in other processes"


def importable_spec(player: object, side: Side) -> str:
    """A spec stays as it is. An object keeps its own name as a short name."""
    if isinstance(player, str | os.PathLike):
        return str(os.fspath(player))
    if isinstance(player, Configured):
        return _with_options(player, side)
    for name, known in NAMED[side].items():
        if known is player:
            return name
    if not (inspect.isclass(player) or inspect.isfunction(player)):
        raise InputError(
            f"expected a name in quotes, or from Python a class or function; got {shown(player)}. "
            f"Since {_WHY}, give options with partlab.with_options, or in a spec"
        )
    name, module = player.__qualname__, sys.modules.get(player.__module__)
    file = getattr(module, "__file__", None) or ""
    if module is None or not file.endswith(".py") or not os.path.isfile(file):
        raise InputError(
            f"{_WHY}, which cannot import {name} from a notebook or a prompt; put it in a .py "
            "file (in a notebook, with %%writefile), and import it from there"
        )
    found: object = module
    for part in name.split("."):
        found = getattr(found, part, None)
    if found is not player:
        raise InputError(
            f"{_WHY}, which cannot import {name}; define it, under its own name, at the top level "
            f"of {file}. If you have reloaded that file, import {name} again"
        )
    if module.__name__ == "__main__":
        _check_guarded(module, file)
    # A member of a package may import its neighbours relatively, so it is no file to run alone.
    where = module.__spec__.name if module.__spec__ and module.__package__ else _short(file)
    return f"{where}:{name},@{player.__name__}"


def _with_options(player: Configured, side: Side) -> str:
    """Each value must survive being written as text."""
    target, _, short = importable_spec(player.func, side).partition(",@")
    text = options_text(player.keywords)
    with suppress(InputError):
        if convert(target, player.func, split_spec(target + text)[1]) == player.keywords:
            return target + text + (f",@{short}{text.replace(',', ' ')}" if short else "")
    raise InputError(
        f"{_WHY}, so the options {text[1:]} must be of the types that a spec can give, and be "
        "declared so (docs/plugins.md)"
    )


def _short(file: str) -> str:
    inside = Path(file).is_relative_to(Path.cwd())
    return os.path.relpath(file) if inside else file


def _check_guarded(script: ModuleType, file: str) -> None:
    """Each game runs the script again, which must not start the sweep again."""
    frame = inspect.currentframe()
    while frame and not (frame.f_code.co_name == "<module>" and frame.f_globals is vars(script)):
        frame = frame.f_back
    guards = (
        node
        for node in ast.walk(ast.parse(Path(file).read_bytes()))
        if isinstance(node, ast.If) and "__name__" in ast.unparse(node.test)
    )
    if frame and not any(g.lineno <= frame.f_lineno <= (g.end_lineno or 0) for g in guards):
        raise InputError(
            f"{_WHY}, which run {file} to find your player; move line {frame.f_lineno} under "
            '`if __name__ == "__main__":`, so that they do not start it all again'
        )
