"""Find the object that a plug-in spec names in a user's file or module."""

import hashlib
import importlib
import inspect
import os
import sys
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any

from ...game.errors import Side
from ...game.players import Algorithm
from ...support.errors import InputError
from ...support.tracebacks import user_traceback

# Two plug-ins may each have a config.py, so what one imported from its folder is not left cached.
_folders: list[str] = []
_siblings: set[str] = set()


def is_algorithm(value: Any) -> bool:
    return inspect.isclass(value) and issubclass(value, Algorithm)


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


def load_object(target: str, side: Side) -> Any:
    where, name = split_target(target)
    module = _run_file(where) if where.endswith(".py") else _import(where)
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
    return value


def _what_is_missing(module: ModuleType, side: Side) -> str:
    if side == "adversary":
        swapped = _candidates(module, "algorithm")
        hint = " (it has an algorithm, which goes first)" if swapped else ""
        return f"it needs a function attack(board, rng){hint}"
    for name, value in vars(module).items():
        if is_algorithm(value) and value.__module__ == module.__name__ and name[0] != "_":
            return f"{name} needs a method serve(self, board, small, large)"
    if _candidates(module, "adversary"):
        return "it has an adversary, which goes second in duel, and takes --adversary in fuzz"
    return "it needs a subclass of partlab.Algorithm"


def _candidates(module: ModuleType, side: Side) -> list[str]:
    own = {
        name: value
        for name, value in vars(module).items()
        if getattr(value, "__module__", None) == module.__name__ and not name.startswith("_")
    }
    if side == "algorithm":
        return [n for n, v in own.items() if is_algorithm(v) and v.serve is not Algorithm.serve]
    functions = {n: v for n, v in own.items() if inspect.isfunction(v)}
    if "attack" in functions:
        return ["attack"]
    parameters = {n: list(inspect.signature(f).parameters) for n, f in functions.items()}
    plain = [n for n in functions if parameters[n][:2] == ["board", "rng"]]
    return plain or [
        n for n, f in functions.items() if inspect.isgeneratorfunction(f) and len(parameters[n]) > 1
    ]


def _run_file(where: str) -> ModuleType:
    """Run the file afresh, so that neither old bytecode nor old globals reach a new game."""
    path = Path(os.path.abspath(os.path.expanduser(where)))
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {where}: {error.strerror}; check the path") from None
    module = ModuleType(f"_partlab_plugin_{hashlib.sha256(bytes(path)).hexdigest()[:12]}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module  # dataclasses and pickle look it up
    if source[:2] in (b"\xff\xfe", b"\xfe\xff"):  # as Windows PowerShell saves it
        source = source.decode("utf-16", "replace").encode()

    def run() -> None:
        exec(compile(source, str(path), "exec", dont_inherit=True), vars(module))

    _guarded(where, path.parent, run)
    return module


def _import(name: str) -> ModuleType:
    module: ModuleType = _guarded(name, Path.cwd(), lambda: importlib.import_module(name))
    return module


def search_path(folder: Path) -> list[str]:
    """Where a plug-in in `folder` would find its imports, as `_guarded` arranges it."""
    return [*(entry for entry in sys.path if entry not in _folders), str(folder), *_folders]


def _guarded(where: str, folder: Path, load: Callable[[], Any]) -> Any:
    """Load with `folder` on the path: after the libraries, but before other plug-ins' folders."""
    for name in _siblings:
        sys.modules.pop(name, None)
    _siblings.clear()
    if str(folder) not in sys.path or str(folder) in _folders:
        _folders[:] = [str(folder), *(other for other in _folders if other != str(folder))]
        sys.path[:] = [entry for entry in sys.path if entry not in _folders] + _folders
    importlib.invalidate_caches()
    before = set(sys.modules)
    try:
        return load()
    except (Exception, SystemExit) as error:
        raise InputError(f"cannot load {where}:\n{user_traceback(error)}") from error
    finally:
        for name in set(sys.modules) - before:
            file = Path(getattr(sys.modules[name], "__file__", None) or "")
            top = folder / name.partition(".")[0]
            if file == top.with_suffix(".py") or file.is_relative_to(top):
                _siblings.add(name)
