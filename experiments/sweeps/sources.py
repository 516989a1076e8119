"""The files that a spec's behaviour depends on, to fingerprint them and to ship them."""

import hashlib
import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

from ... import adversary, algorithms, experiments, files, game, opt, play, support
from ...play.plugins.external import split_command
from ...play.plugins.imports import imported
from ...play.plugins.loading import folder_of, split_target
from ...play.plugins.lookup import find, installed
from ...play.plugins.names import PREFIX
from ...play.plugins.options import split_spec
from ...play.registry import NAMED, inner_spec, is_built_in
from ...support.errors import InputError
from ...support.libraries import library_file


def source_files(spec: str) -> list[Path]:
    """A player's file, the modules beside it that it imports, and files named in its options."""
    found: set[Path] = set()
    if spec.startswith(PREFIX):
        words, options = split_command(spec)
        paths = (Path(os.path.abspath(word)) for word in (*words, *options.values()))
        # An interpreter on the PATH is part of the machine, not of the plug-in.
        machine = {*os.get_exec_path(), os.path.dirname(sys.executable)}
        for path in paths:
            if os.path.isfile(path) and str(path.parent) not in machine:
                _add_file(path, path.parent, found)
        return sorted(found)
    target, options = split_spec(spec)
    if (inner := inner_spec(spec)) is not None:
        return source_files(inner)
    target = {**installed("adversary"), **installed("algorithm")}.get(target, target)
    where, name = split_target(target)
    if name and not where.endswith(".py"):
        top = where.partition(".")[0]
        library = library_file(top)
        home = Path(library).parent if library and os.path.isfile(library) else None
        if folder := folder_of(top) or (home and (home.parent if home.name == top else home)):
            _add_module(folder, top, found)
    found.update(_loaded_files(spec))
    for word in where, *(split_target(value)[0] for value in options.values()):
        path = Path(os.path.abspath(os.path.expanduser(word)))
        named = word == where and is_built_in(word)
        if not named and os.path.isfile(path):
            _add_file(path, path.parent, found)
    return sorted(found)


def _loaded_files(spec: str) -> list[Path]:
    """What loading it imports, even by a computed name or from a folder that it adds."""
    target = split_spec(spec)[0]
    for side in NAMED if target.endswith(".py") or ":" in target else ():
        with suppress(InputError):
            neighbours = find(target, side, NAMED)[1]
            return neighbours.files() if neighbours else []
    return []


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


def digest(paths: list[Path]) -> str:
    total = hashlib.sha256()
    for path in paths:
        with suppress(OSError):  # a file that has gone changes the digest by its absence
            total.update(hashlib.sha256(path.read_bytes()).digest())
    return total.hexdigest()


@cache
def own_digest() -> str:
    """A digest of partlab's own files, so that a correction is never served an old row."""
    rooms = support, game, files, opt, algorithms, adversary, play, experiments
    paths = (path for room in rooms for path in sorted(Path(room.__path__[0]).rglob("*.*")))
    return digest([path for path in paths if path.suffix != ".pyc"])
