"""The files that a spec's behaviour depends on, to fingerprint them and to ship them."""

import ast
import hashlib
import os
import sys
from contextlib import suppress
from functools import cache
from importlib.machinery import PathFinder
from pathlib import Path
from types import ModuleType

from ... import adversary, algorithms, game, opt, play
from ...play.plugins.external import PREFIX, split_command
from ...play.plugins.loading import search_path, split_target
from ...play.plugins.lookup import installed
from ...play.plugins.options import split_spec


def source_files(spec: str) -> list[Path]:
    """A plug-in's file, the modules beside it that it imports, and files named in its options."""
    found: set[Path] = set()
    if spec.startswith(PREFIX):
        paths = (Path(os.path.abspath(word)) for word in split_command(spec)[0])
        # An interpreter on the PATH is part of the machine, not of the plug-in.
        machine = {*os.get_exec_path(), os.path.dirname(sys.executable)}
        for path in paths:
            if os.path.isfile(path) and str(path.parent) not in machine:
                _add_file(path, path.parent, found)
        return sorted(found)
    target, options = split_spec(spec)
    if target == "frozen-doubling" and "against" in options:
        return source_files(options["against"])
    target = {**installed("adversary"), **installed("algorithm")}.get(target, target)
    where, name = split_target(target)
    if name and not where.endswith(".py"):
        top = where.partition(".")[0]
        module = PathFinder.find_spec(top, search_path(Path.cwd()))
        places = (module.submodule_search_locations or [module.origin or ""]) if module else []
        for place in filter(None, places):
            _add_module(Path(place).parent, top, found)
    for word in where, *(split_target(value)[0] for value in options.values()):
        path = Path(os.path.abspath(os.path.expanduser(word)))
        if (word != where or word.endswith(".py")) and os.path.isfile(path):
            _add_file(path, path.parent, found)
    return sorted(found)


def _add_module(folder: Path, name: str, found: set[Path]) -> None:
    for path in folder / f"{name}.py", *(folder / name).rglob("*.py"):
        if path.is_file():
            _add_file(path, folder, found)


def _add_file(path: Path, folder: Path, found: set[Path]) -> None:
    if path in found:
        return
    found.add(path)
    for name in imported(path):
        _add_module(folder, name, found)


def imported(path: Path) -> set[str]:
    """The top-level names in a Python file's import statements."""
    names: set[str] = set()
    if path.suffix == ".py":
        with suppress(SyntaxError, ValueError, OSError, RecursionError):  # loading reports it
            for node in ast.walk(ast.parse(path.read_bytes())):
                if isinstance(node, ast.Import | ast.ImportFrom):
                    module = getattr(node, "module", None)
                    names.update([module] if module else [alias.name for alias in node.names])
    return {name.partition(".")[0] for name in names}


def digest(files: list[Path]) -> str:
    total = hashlib.sha256()
    for path in files:
        with suppress(OSError):  # a file that has gone changes the digest by its absence
            total.update(hashlib.sha256(path.read_bytes()).digest())
    return total.hexdigest()


@cache
def own_digest() -> str:
    """Of the code that decides a number, so that a correction is never served old rows."""
    packages: tuple[ModuleType, ...] = (game, opt, algorithms, adversary, play)
    files = [file for p in packages for file in sorted(Path(p.__path__[0]).rglob("*.py"))]
    return digest([*files, Path(__file__).with_name("jobs.py")])
