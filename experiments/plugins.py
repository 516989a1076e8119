"""Resolve a spec, a class or a function into a player."""

from __future__ import annotations

import copy
import difflib
import inspect
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from partlab import adversary, algorithms
from partlab.experiments.external import PREFIX, ExternalAdversary, ExternalAlgorithm
from partlab.experiments.frozen import frozen_doubling
from partlab.experiments.loading import is_algorithm, load_object
from partlab.experiments.options import convert, parameters, split_spec
from partlab.game.errors import InputError, Side
from partlab.game.frames import user_traceback
from partlab.game.players import Adversary, Algorithm, is_oblivious
from partlab.game.reports import Report

AlgorithmSpec = str | type[Algorithm] | Algorithm
AdversarySpec = str | Adversary
_ADVERSARIES = {**adversary.BUILT_IN, "frozen-doubling": frozen_doubling}


@dataclass(frozen=True)
class Plugin:
    """One line of `partlab list`. `options` maps each option to its default, as text."""

    name: str
    side: Side
    kind: str
    summary: str
    options: Mapping[str, str]


def _registry(side: Side) -> Mapping[str, Any]:
    return algorithms.BUILT_IN if side == "algorithm" else _ADVERSARIES


def installed(side: Side) -> dict[str, str]:
    """Name → module:Object, from other packages' entry points. A built-in keeps its name."""
    from importlib.metadata import entry_points

    group = "partlab.algorithms" if side == "algorithm" else "partlab.adversaries"
    points = sorted(entry_points(group=group), key=lambda point: point.name)
    return {point.name: point.value for point in points if point.name not in _registry(side)}


def plugins() -> tuple[Plugin, ...]:
    """Every algorithm and adversary that has a name: built in, or registered by a package."""
    sides: tuple[Side, ...] = ("algorithm", "adversary")
    return tuple(_card(name, s) for s in sides for name in (*_registry(s), *installed(s)))


def _card(name: str, side: Side) -> Plugin:
    try:
        plugin = _find(name, side)
        options = {key: str(p.default).lower() for key, p in parameters(plugin).items()}
    except (InputError, TypeError) as error:
        return Plugin(name, side, "broken", str(error).splitlines()[-1], Report({}))
    if side == "algorithm":
        kind = "deterministic" if getattr(plugin, "deterministic", False) else "randomized"
    else:
        kind = "oblivious" if is_oblivious(plugin) else "adaptive"
    summary = (plugin.__doc__ or "").strip().partition("\n")[0]
    return Plugin(name, side, kind, summary, Report(options))


def _find(target: str, side: Side) -> Any:
    if target in _registry(side):
        return _registry(side)[target]
    name, _, option = target.partition(":")
    if name in _registry(side) and "=" in option:
        raise InputError(f"options follow a comma, not a colon; write {name},{option}")
    if target.endswith(".py") or ":" in target:
        return load_object(target, side)
    registry = {**_registry(side), **installed(side)}
    if target in registry:
        return load_object(registry[target], side)
    other: Side = "adversary" if side == "algorithm" else "algorithm"
    if target in _registry(other):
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


def name_of(spec: AlgorithmSpec | AdversarySpec) -> str:
    if isinstance(spec, str):
        return spec
    return str(getattr(getattr(spec, "func", spec), "__name__", type(spec).__name__))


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
    found = _find(target, "algorithm") if isinstance(spec, str) else spec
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


def make_adversary(spec: AdversarySpec) -> Adversary:
    if isinstance(spec, str) and spec.startswith(PREFIX):
        return ExternalAdversary(spec)
    target, options = split_spec(spec) if isinstance(spec, str) else (name_of(spec), {})
    found = _find(target, "adversary") if isinstance(spec, str) else spec
    try:
        inspect.signature(found).bind_partial(None, None)
    except (TypeError, ValueError):
        raise InputError(
            f"{target} is not an adversary; it must be a function of (board, rng) that yields "
            "edges (to play a list of edges, use replay)"
        ) from None
    return partial(found, **convert(target, found, options)) if isinstance(spec, str) else found
