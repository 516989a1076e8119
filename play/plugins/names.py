"""Short names: the part `,@NAME` of a spec, which tables and legends show in its place.

It is no `option=value`, so that it cannot take the place of any plug-in's own option.
"""

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from ...support.errors import InputError
from ...support.values import shown

PREFIX = "exec:"
_PATH = re.compile(r"[/\\][^/\\]*\.py")


@lru_cache(maxsize=256)  # a sweep asks for each of its runs
def _split(spec: str) -> tuple[str, list[str]]:
    """Names stand among the options, which end where a path or a quoted command does."""
    parts, options, names = spec.split(","), [], []
    while len(parts) > 1 and not (spec.startswith(PREFIX) and re.search("['\"]", parts[-1])):
        part = parts[-1].strip()
        if part.startswith("@") and not _PATH.search(part):
            names.append(parts.pop().strip()[1:].strip())
        elif "=" in part or not part:
            options.append(parts.pop())
        else:
            break
    return ",".join([*parts, *reversed(options)]), names


def unnamed(spec: str) -> str:
    """The spec without its short name, which is checked."""
    rest, names = _split(spec)
    if len(names) > 1:
        raise InputError(f"{shown(spec)} has {len(names)} short names; keep one")
    if names and not (names[0] and names[0].isprintable()):
        raise InputError(f"in {shown(spec)}, write a printable short name after the @")
    return rest


def short_name(spec: str) -> str:
    """The whole spec, if it has none."""
    return next(iter(_split(spec)[1]), spec)


def distinct_names(specs: Iterable[str]) -> dict[str, str]:
    """What to call each spec. Those that would share a name are written out."""
    names = {spec: short_name(spec) for spec in dict.fromkeys(specs)}
    uses = Counter(names.values())
    return {spec: name if uses[name] == 1 else spec for spec, name in names.items()}


def check_distinct(specs: Iterable[str]) -> None:
    first: dict[str, str] = {}
    for spec in specs:
        if (other := first.setdefault(name := short_name(spec), spec)) != spec:
            raise InputError(f"{other} and {spec} are both called {name}; change one short name")
