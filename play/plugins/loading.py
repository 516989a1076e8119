"""Find the object that a plug-in spec names in a user's file or module."""

import hashlib
import importlib
import inspect
import os
import sys
from collections.abc import Callable
from contextvars import ContextVar
from importlib.machinery import PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any

from ...game.errors import Side
from ...game.general.players import GeneralAlgorithm
from ...game.players import Algorithm, AnyAlgorithm
from ...support.errors import InputError
from ...support.libraries import library_file
from ...support.tracebacks import user_traceback
from .neighbours import Neighbours, compiled_file, using
from .option_types import signature

_UNDEFINED = Algorithm.serve, GeneralAlgorithm.serve
_loading: ContextVar[tuple[Path, ...]] = ContextVar("loading", default=())


def is_algorithm(value: Any) -> bool:
    return inspect.isclass(value) and issubclass(value, AnyAlgorithm)


def split_target(target: str) -> tuple[str, str | None]:
    """'file.py:Object' as its two parts. The colon of a Windows drive is not a separator."""
    where, colon, name = target.rpartition(":")
    if (
        colon
        and all(part.isidentifier() for part in name.strip().split("."))
        and name[-3:] != ".py"
    ):
        return where.strip(), name.strip()
    return target, None


def load_object(target: str, side: Side) -> tuple[Any, Neighbours | None]:
    where, name = split_target(target)
    module, neighbours = _run_file(where) if where.endswith(".py") else _import(where)
    found = _candidates(module, side)
    if name is None and len(found) == 1:
        name = found[0]
    if name is None and found:
        raise InputError(
            f"{where} defines several: {', '.join(found)}; name one, as in {where}:{found[0]}"
        )
    if name is None:
        raise InputError(f"{where} defines no {side}; {_what_is_missing(module, side)}")
    value: Any = module
    for part in name.split("."):
        if not hasattr(value, part):
            has = f"; it has {', '.join(found)}" if found else ""
            raise InputError(f"{where} has no {name!r}{has}")
        value = getattr(value, part)
    return value, neighbours


def _what_is_missing(module: ModuleType, side: Side) -> str:
    if side == "adversary":
        swapped = _candidates(module, "algorithm")
        hint = " (it has an algorithm, which goes first)" if swapped else ""
        return f"it needs a function attack(board, rng){hint}"
    for name, value in vars(module).items():
        if is_algorithm(value) and value.__module__ == module.__name__ and name[0] != "_":
            given = "u, v" if issubclass(value, GeneralAlgorithm) else "small, large"
            return f"{name} needs a method serve(self, board, {given})"
    if _candidates(module, "adversary"):
        return "it has an adversary, which goes second in duel, and takes --adversary in fuzz"
    return "it needs a subclass of partlab.Algorithm, or of partlab.GeneralAlgorithm"


def _candidates(module: ModuleType, side: Side) -> list[str]:
    own = {
        name: value
        for name, value in vars(module).items()
        if getattr(value, "__module__", None) == module.__name__ and not name.startswith("_")
    }
    if side == "algorithm":
        return [n for n, v in own.items() if is_algorithm(v) and v.serve not in _UNDEFINED]
    functions = {n: v for n, v in own.items() if inspect.isfunction(v)}
    if "attack" in functions:
        return ["attack"]
    parameters = {n: list(signature(f).parameters) for n, f in functions.items()}
    plain = [n for n in functions if parameters[n][:2] == ["board", "rng"]]
    return plain or [
        n for n, f in functions.items() if inspect.isgeneratorfunction(f) and len(parameters[n]) > 1
    ]


def _run_file(where: str) -> tuple[ModuleType, Neighbours]:
    """Run the file afresh, so that neither old bytecode nor old globals reach a new game."""
    path = Path(os.path.abspath(os.path.expanduser(where)))
    try:
        path.open("rb").close()
    except OSError as error:
        raise InputError(f"cannot read {where}: {error.strerror}; check the path") from None
    if path in _loading.get():
        raise InputError(
            f"{where} starts a game with its own player while it is being loaded; move that line "
            'under `if __name__ == "__main__":`'
        )
    module = ModuleType(f"_partlab_plugin_{hashlib.sha256(bytes(path)).hexdigest()[:12]}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module  # dataclasses and pickle look it up
    neighbours = Neighbours(path.parent)
    neighbours.check_imports(path)
    token = _loading.set((*_loading.get(), path))
    try:
        _guarded(where, neighbours, lambda: exec(compiled_file(path), vars(module)))
    finally:
        _loading.reset(token)
    return module, neighbours


def folder_of(module: str) -> Path | None:
    """The folder in which a user's module or package lies. None for a library."""
    top = module.partition(".")[0]
    if library_file(top):
        return None
    spec = getattr(sys.modules.get(top), "__spec__", None)
    spec = spec or PathFinder.find_spec(top, [*sys.path, os.getcwd()])
    places = list(spec.submodule_search_locations or [spec.origin]) if spec else []
    return Path(os.path.abspath(places[0])).parent if places and places[0] else None


def _import(name: str) -> tuple[ModuleType, Neighbours | None]:
    importlib.invalidate_caches()
    neighbours = Neighbours(folder) if (folder := folder_of(name)) else None
    return _guarded(name, neighbours, lambda: importlib.import_module(name)), neighbours


def _guarded(where: str, neighbours: Neighbours | None, load: Callable[[], Any]) -> Any:
    importlib.invalidate_caches()
    try:
        with using(neighbours):
            return load()
    except (Exception, SystemExit) as error:
        raise InputError(f"cannot load {where}:\n{user_traceback(error)}") from error
