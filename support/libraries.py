"""Tell the modules of Python and of installed packages from a user's own."""

import os
import site
import sysconfig
from functools import cache


@cache
def _folders() -> tuple[str, ...]:
    paths = [sysconfig.get_path(name) for name in ("stdlib", "platstdlib", "purelib", "platlib")]
    paths += [*site.getsitepackages(), site.getusersitepackages()]
    return tuple(os.path.join(os.path.realpath(path), "") for path in paths)


def is_library(name: str, file: str) -> bool:
    """Whether the module of this name, in this file, is Python's, partlab's or installed."""
    return name.partition(".")[0] == "partlab" or os.path.realpath(file).startswith(_folders())
