"""Find the player that a name stands for, and make an algorithm from its spec."""

import copy
import difflib
import inspect
import os
from collections.abc import Callable
from functools import partial
from typing import Any

from ... import adversary, algorithms
from ...game.errors import InputError, Side
from ...game.frames import user_traceback
from ...game.players import Adversary, Algorithm
from .external import PREFIX, ExternalAlgorithm
from .loading import is_algorithm, load_object
from .names import short_name
from .options import convert, split_spec

AlgorithmSpec = str | type[Algorithm] | Algorithm
AdversarySpec = str | Adversary
BUILT_IN: dict[Side, dict[str, Any]] = {
    "algorithm": algorithms.BUILT_IN,
    "adversary": dict(adversary.BUILT_IN),  # registry.py adds the one that needs this file
}


def installed(side: Side) -> dict[str, str]:
    """Name → module:Object, from other packages' entry points. A built-in keeps its name."""
    from importlib.metadata import entry_points

    group = "partlab.algorithms" if side == "algorithm" else "partlab.adversaries"
    points = sorted(entry_points(group=group), key=lambda point: point.name)
    return {point.name: point.value for point in points if point.name not in BUILT_IN[side]}


def find(target: str, side: Side) -> Any:
    if target in BUILT_IN[side]:
        return BUILT_IN[side][target]
    name, _, option = target.partition(":")
    if name in BUILT_IN[side] and "=" in option:
        raise InputError(f"options follow a comma, not a colon; write {name},{option}")
    player, at, short = target.rpartition("@")
    if at and (player in BUILT_IN[side] or os.path.isfile(player)) and not os.path.exists(name):
        raise InputError(f"a short name follows a comma; write {player},@{short}")
    if target.endswith(".py") or ":" in target:
        return load_object(target, side)
    registry = {**BUILT_IN[side], **installed(side)}
    if target in registry:
        return load_object(registry[target], side)
    other: Side = "adversary" if side == "algorithm" else "algorithm"
    if target in BUILT_IN[other]:
        raise InputError(
            f"{target} is an {other}, but an {side} belongs here: the algorithm is first"
        )
    close = difflib.get_close_matches(target.lower(), registry, 1)
    if os.path.isfile(f"{target}.py"):
        close = [f"{target}.py"]
    raise InputError(
        f"there is no {side} {target!r}{f' (did you mean {close[0]}?)' if close else ''}; "
        f"use one of {', '.join(registry)}, or file.py, file.py:Object, "
        "module:Object or exec:COMMAND"
    )


def players(**specs: AlgorithmSpec | AdversarySpec) -> dict[str, Any]:
    """For a trace's header: the name of each side, and the spec that a short name stands for."""
    names = {side: name_of(spec) for side, spec in specs.items()}
    hidden = {side: s for side, s in specs.items() if isinstance(s, str) and s != names[side]}
    return names | {f"{side}_spec": spec for side, spec in hidden.items()}


def name_of(spec: AlgorithmSpec | AdversarySpec) -> str:
    """What tables call it. Commands take `spec_of`."""
    if isinstance(spec, str):
        return short_name(spec)
    return str(getattr(getattr(spec, "func", spec), "__name__", type(spec).__name__))


def spec_of(player: Any) -> str:
    """How the command line would name it."""
    if isinstance(player, str):
        return player
    named = type(player) if isinstance(player, Algorithm) else player
    try:
        return f"{os.path.relpath(inspect.getfile(named))}:{named.__qualname__}"
    except (TypeError, OSError, ValueError, AttributeError):  # defined in a notebook
        return f"FILE.py:{name_of(named)}"


def make_algorithm(spec: AlgorithmSpec) -> Algorithm:
    """A fresh instance, unless `spec` is an instance already."""
    return spec if isinstance(spec, Algorithm) else algorithm_factory(spec)()


def algorithm_factory(spec: AlgorithmSpec) -> Callable[[], Algorithm]:
    """Loads the plug-in once, for making many instances. An instance is copied."""
    if isinstance(spec, Algorithm):
        return partial(copy.deepcopy, spec)
    if isinstance(spec, str) and spec.startswith(PREFIX):
        return partial(ExternalAlgorithm, spec)
    target, options = split_spec(spec) if isinstance(spec, str) else (name_of(spec), {})
    found = find(target, "algorithm") if isinstance(spec, str) else spec
    if not is_algorithm(found):
        raise InputError(f"{target} is not an algorithm; make it a subclass of partlab.Algorithm")
    arguments = convert(target, found, options)

    def make() -> Algorithm:
        try:
            made: Algorithm = found(**arguments)
        except InputError:
            raise
        except Exception as error:
            raise InputError(f"cannot create {target}:\n{user_traceback(error)}") from error
        return made

    return make
