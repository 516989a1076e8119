"""The versions of the software that decides a run's numbers."""

import sys
from collections.abc import Iterable, Mapping
from pathlib import Path

from ...play.plugins.imports import imported
from ...support.version import __version__
from .sources import own_digest

# Ties in HiGHS fall differently from one scipy to the next, and OPT's search draws from numpy.
_ALWAYS = ("numpy", "scipy")


def version_of(name: str) -> str:
    from importlib import metadata

    if name == "partlab":
        return f"{__version__}+{own_digest()[:12]}"
    if name == "python":  # `random` may change its methods between such versions
        return "{}.{}".format(*sys.version_info)
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return "missing"


def versions_by_spec(files: Mapping[str, Iterable[Path]]) -> dict[str, dict[str, str]]:
    """Ours, and those of the installed packages that each spec's files import."""
    from importlib import metadata

    ours = {name: version_of(name) for name in ("partlab", "python", *_ALWAYS)}
    modules = {
        spec: set().union(*map(imported, paths)) - sys.stdlib_module_names - set(ours)
        for spec, paths in files.items()
    }
    packages = metadata.packages_distributions() if any(modules.values()) else {}  # slow
    return {
        spec: ours | {p: version_of(p) for name in sorted(names) for p in packages.get(name, ())}
        for spec, names in modules.items()
    }
