"""Find the player that a name stands for, and the name of a player."""

import difflib
import inspect
import os
from collections.abc import Mapping
from typing import Any

from ...game.errors import Side
from ...game.players import AnyAlgorithm
from ...support.errors import InputError
from .loading import load_object
from .names import short_name
from .neighbours import Neighbours
from .options import Configured, options_text
from .player import AdversarySpec, AlgorithmSpec

Names = Mapping[Side, Mapping[str, Any]]
"""The built-in players of each side."""


def installed(side: Side) -> dict[str, str]:
    """Name → module:Object, from other packages' entry points."""
    from importlib.metadata import entry_points

    group = "partlab.algorithms" if side == "algorithm" else "partlab.adversaries"
    points = sorted(entry_points(group=group), key=lambda point: point.name)
    return {point.name: point.value for point in points}


def find(target: str, side: Side, built_in: Names) -> tuple[Any, Neighbours | None]:
    if target in built_in[side]:
        return built_in[side][target], None
    name, _, option = target.partition(":")
    if name in built_in[side] and "=" in option:
        raise InputError(f"options follow a comma, not a colon; write {name},{option}")
    player, at, short = target.rpartition("@")
    if at and (player in built_in[side] or os.path.isfile(player)) and not os.path.exists(name):
        raise InputError(f"a short name follows a comma; write {player},@{short}")
    if target.endswith(".py") or ":" in target:
        return load_object(target, side)
    registry = {**built_in[side], **installed(side)}
    if target in registry:
        return load_object(registry[target], side)
    other: Side = "adversary" if side == "algorithm" else "algorithm"
    if target in built_in[other]:
        raise InputError(
            f"{target} is an {other}, but an {side} belongs here: the algorithm is first"
        )
    close = difflib.get_close_matches(target.lower(), registry, 1)
    if os.path.isfile(f"{target}.py"):
        close = [f"{target}.py"]
    raise InputError(
        f"there is no {side} {target!r}{f' (did you mean {close[0]}?)' if close else ''}; "
        f"use one of {', '.join(registry)}, or file.py, file.py:Object, "
        f"module:Object{', a file of edges' if side == 'adversary' else ''} or exec:COMMAND"
    )


def name_of(spec: AlgorithmSpec | AdversarySpec) -> str:
    """What tables call it. Commands take `spec_of`."""
    if isinstance(spec, str):
        return short_name(spec)
    if isinstance(spec, Configured):
        return name_of(spec.func) + options_text(spec.keywords)
    return str(getattr(getattr(spec, "func", spec), "__name__", type(spec).__name__))


def spec_of(player: Any) -> str:
    """How the command line would name it."""
    if isinstance(player, str):
        return player
    if isinstance(player, Configured):
        return spec_of(player.func) + options_text(player.keywords)
    named = type(player) if isinstance(player, AnyAlgorithm) else player
    try:
        return f"{os.path.relpath(inspect.getfile(named))}:{named.__qualname__}"
    except (TypeError, OSError, ValueError, AttributeError):  # defined in a notebook
        return f"FILE.py:{name_of(named)}"
