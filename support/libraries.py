"""Tell the modules of Python and of installed packages from a user's own."""

import os
import site
import sys
import sysconfig
from functools import cache
from importlib.machinery import PathFinder


@cache
def _folders() -> tuple[str, ...]:
    paths = [sysconfig.get_path(name) for name in ("stdlib", "platstdlib", "purelib", "platlib")]
    paths += [*site.getsitepackages(), site.getusersitepackages()]
    return tuple(os.path.join(os.path.realpath(path), "") for path in paths)


def is_library(name: str, file: str) -> bool:
    """Whether the module of this name, in this file, is Python's, partlab's or installed."""
    if name.partition(".")[0] == "partlab" or file.startswith("<frozen "):
        return True
    return os.path.realpath(file).startswith(_folders())


@cache
def library_file(name: str) -> str | None:
    """Where the library with this top-level name is. None if there is none."""
    if name == "partlab":
        return sys.modules[name].__file__
    places = [entry for entry in sys.path if is_library("", os.path.join(entry, name))]
    if (spec := PathFinder.find_spec(name, places)) and spec.origin:
        return spec.origin
    return f"{name}, which is part of Python" if name in sys.stdlib_module_names else None
