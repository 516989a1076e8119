"""Keep each player's neighbours, the modules and packages beside its file, to itself.

Python has one table of modules for a whole process, and two players may each have a `rule.py`. So
a player's own modules are in that table only while its code runs.
"""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property, lru_cache
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType

from ...support.errors import InputError
from ...support.libraries import is_library, library_file
from .imports import imported, may_provide, source_of


class Neighbours:
    """The modules in one player's folder. While they are in use, this is also their finder."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._own: dict[str, ModuleType] = {}
        # What it adds to the path. The folder itself is there for processes that it may start.
        self._front: list[str] = []
        self._back = [str(folder)]
        self._asked: set[str] = set()
        self._hidden: dict[str, ModuleType] = {}
        self._outer_path: list[str] | None = None

    @cached_property
    def _names(self) -> set[str]:
        with suppress(OSError):
            return {entry.partition(".")[0] for entry in os.listdir(self.folder)}
        return set()

    def _spec(self, name: str) -> ModuleSpec | None:
        """The neighbour of this name, unless a library has the name."""
        if name not in self._names or library_file(name):
            return None
        spec = PathFinder.find_spec(name, [str(self.folder)])
        if spec and not spec.origin:
            # As in Python, a folder without __init__.py gives way to any real module.
            if (other := PathFinder.find_spec(name)) and other.origin:
                return None
            spec.submodule_search_locations = [str(self.folder / name)]
        return spec

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: object = None
    ) -> ModuleSpec | None:
        self._asked.add(name)
        if (spec := self._spec(name.partition(".")[0])) and path is not None:
            spec = PathFinder.find_spec(name, path)
        if spec and spec.origin and isinstance(spec.loader, SourceFileLoader):
            self.check_imports(Path(spec.origin))
            spec.loader = _FreshLoader(name, spec.origin)
        return spec

    def check_imports(self, file: Path) -> None:
        """Refuse an import that may mean a neighbour, but can only be given a library."""
        for name, used in imported(file).items():
            if name not in self._names or not (library := library_file(name)):
                continue
            spec = PathFinder.find_spec(name, [str(self.folder)])
            if not spec or not spec.origin or is_library("", spec.origin) or name == "partlab":
                continue
            origin = Path(spec.origin)
            if origin != file and (spec.submodule_search_locations or may_provide(origin, used)):
                raise InputError(
                    f"{file} imports {name}, which is both its neighbour {origin} and the library "
                    f"{library}; rename the neighbour"
                )

    def files(self) -> list[Path]:
        """Those of the modules that it has imported so far."""
        files = (vars(module).get("__file__") for module in self._own.values())
        return [Path(file) for file in files if file]

    def enter(self) -> None:
        self._outer_path = sys.path[:]
        sys.path[:] = [*self._front, *sys.path, *self._back]
        for top in sys.modules.keys() & self._names:
            # One that the user's program has imported from this very folder is shared with it.
            if not _is_inside(top, [str(self.folder)]) and self._spec(top):
                for name in [name for name in sys.modules if name.partition(".")[0] == top]:
                    self._hidden[name] = sys.modules.pop(name)
        for name in sys.modules.keys() & self._own.keys():
            self._hidden[name] = sys.modules[name]
        sys.modules.update(self._own)
        sys.meta_path.insert(0, self)

    def leave(self) -> None:
        """It is safe to call twice, since a time limit may strike at any point."""
        if self._outer_path is None:
            return
        with suppress(ValueError):
            sys.meta_path.remove(self)
        outer = self._outer_path
        if sys.path != [*self._front, *outer, *self._back]:  # the player has added a folder
            first = next((i for i, entry in enumerate(sys.path) if entry in outer), 0)
            self._front = sys.path[:first]
            self._back = [entry for entry in sys.path[first:] if entry not in outer]
        folders = [str(self.folder), *self._front, *self._back]
        for name in sys.modules.keys() & self._asked:
            top = name.partition(".")[0]
            if (top in self._asked or top in self._own) and _is_inside(top, folders):
                self._own[name] = sys.modules[name]
        self._asked.clear()
        for name in self._own:
            sys.modules.pop(name, None)
        sys.modules.update(self._hidden)
        sys.path[:], self._hidden, self._outer_path = outer, {}, None


def _is_inside(top: str, folders: list[str]) -> bool:
    """Whether this imported module was found in one of the folders, as an entry of the path."""
    found = getattr(sys.modules.get(top), "__dict__", {})
    places = [found["__file__"]] if found.get("__file__") else list(found.get("__path__", ()))
    return bool(places) and all(_is_entry(place, top, tuple(folders)) for place in places)


@lru_cache(maxsize=1024)
def _is_entry(place: str, top: str, folders: tuple[str, ...]) -> bool:
    entry = Path(place).parent if Path(place).stem == "__init__" else Path(place)
    here = os.path.realpath(entry.parent)
    return here in map(os.path.realpath, folders) and not is_library(top, place)


class _FreshLoader(SourceFileLoader):
    """A loader that ignores bytecode, which can miss an edit made within the same second."""

    def get_code(self, fullname: str) -> CodeType:
        return compiled_file(Path(self.path))


def compiled_file(path: Path) -> CodeType:
    return _compiled(source_of(path), str(path))


@lru_cache(maxsize=256)
def _compiled(source: bytes, path: str) -> CodeType:
    return compile(source, path, "exec", dont_inherit=True)


_lock = threading.RLock()  # all threads share the table of modules
_in_use: Neighbours | None = None


def switch(neighbours: Neighbours | None) -> Neighbours | None:
    """Put these in use, or none. Gives those that were. Call it only inside `using`."""
    global _in_use
    if (before := _in_use) is not neighbours:
        if before:
            before.leave()
        _in_use = neighbours
        if neighbours:
            neighbours.enter()
    return before


@contextmanager
def using(neighbours: Neighbours | None) -> Iterator[Neighbours | None]:
    """Run a player's code inside. Gives the neighbours that were in use outside."""
    if neighbours is None:
        yield None
        return
    with _lock:
        outside = _in_use
        try:
            switch(neighbours)
            yield outside
        finally:
            switch(outside)
