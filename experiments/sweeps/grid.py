"""Read a sweep's grid."""

import difflib
import os
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import product
from math import prod
from typing import Any, TypeVar

from ...files.text import read_text
from ...game.errors import Side
from ...game.general.rules import Order, rules_for
from ...game.rules import Rules
from ...opt.offline.optimum import DEFAULT_TIME_LIMIT
from ...play.plugins.loading import split_target
from ...play.plugins.names import PREFIX
from ...play.plugins.options import split_spec
from ...play.registry import is_built_in, load_adversary, load_algorithm
from ...support.alarm import prepared_in_time
from ...support.atomic import FilePath
from ...support.errors import InputError
from ...support.values import checked_seconds, checked_seed, shown, whole
from .jobs import Job
from .objects import importable_spec

MAX_RUNS = 10**6
DEFAULT_TIMEOUT = 3600.0
_MAX_CHARACTERS = 2**23
_REQUIRED = ("algorithms", "adversaries", "servers", "k")
_KEYS = (*_REQUIRED, "epsilon", "alpha", "order", "requests", "seeds", "time_limit", "timeout")
_T = TypeVar("_T")


@dataclass(frozen=True)
class Grid:
    jobs: list[Job]
    timeout: float


def read_grid(source: FilePath | Mapping[str, Any]) -> Grid:
    if isinstance(source, Mapping):
        return _grid(source, "")
    text = read_text(source)
    if len(content := "".join(text.lines())) > _MAX_CHARACTERS:
        raise InputError(f"{text.name} is too long for a grid; is it the right file?")
    try:
        table = tomllib.loads(content)
    except tomllib.TOMLDecodeError as error:
        hint = 'text needs straight quotes, as in epsilon = ["1/8"]'
        raise InputError(f"{text.name} is not valid TOML: {error}; {hint}") from None
    except ValueError:
        raise InputError(f"{text.name} has a number of thousands of digits; shorten it") from None
    except RecursionError:
        raise InputError(f"{text.name} nests lists too deeply; give plain lists") from None
    try:
        return _grid(table, os.path.dirname(text.name))
    except InputError as error:
        raise InputError(f"{text.name}: {error}") from None


def _grid(table: Mapping[str, Any], folder: str) -> Grid:
    # NumPy arrays and pandas columns count as lists.
    table = {key: v.tolist() if hasattr(type(v), "tolist") else v for key, v in table.items()}
    for key, value in table.items():
        if not isinstance(key, str):
            raise InputError(f"a key must be one of {', '.join(_KEYS)}; got {shown(key)}")
        if isinstance(value, Mapping) and key not in _KEYS:
            raise InputError(f"the keys belong at the top level; remove the line [{key}]")
        if key not in _KEYS:
            close = difflib.get_close_matches(key.lower(), _KEYS, 1)
            fix = f"did you mean {close[0]}?" if close else f"the keys are {', '.join(_KEYS)}"
            raise InputError(f"unknown key {shown(key)}; {fix}")
    for key in _REQUIRED:
        if key not in table:
            raise InputError(f"the key {key!r} is missing; add {key} = [...]")

    time_limit = checked_seconds(table.get("time_limit", DEFAULT_TIME_LIMIT), "'time_limit'")
    timeout = checked_seconds(table.get("timeout", DEFAULT_TIMEOUT), "'timeout'")

    def values(key: str, check: Callable[[Any], _T], default: Any = None) -> list[_T]:
        given = table.get(key, default)
        items = given if isinstance(given, list | tuple | range) else [given]
        try:
            if not items:
                raise InputError("the list is empty; give at least one value")
            if items[MAX_RUNS:]:  # a range may be too long for len()
                raise InputError(f"the limit is {MAX_RUNS:,} runs; split the grid")
            return list(dict.fromkeys(map(check, items)))
        except InputError as error:
            raise InputError(f"in {key!r}: {error}") from None

    def spec(value: Any, side: Side) -> str:
        found = _beside(importable_spec(value, side).strip(), folder)
        load = load_algorithm if side == "algorithm" else load_adversary
        prepared_in_time(found, timeout, lambda: load(found).make())
        return found

    axes: list[Any] = [
        values("algorithms", lambda value: spec(value, "algorithm")),
        values("adversaries", lambda value: spec(value, "adversary")),
        values("servers", _size),
        values("k", _size),
        values("epsilon", _epsilon, "1/8"),
    ]
    if "alpha" not in table:
        rules_for(1, 1, order=table.get("order"), requests=table.get("requests"))

    def general(key: str, default: Any = None) -> list[Any]:
        def check(value: Any) -> Any:
            checked = getattr(rules_for(1, 1, 0, **{"alpha": 1, key: value}), key, None)
            return checked.value if isinstance(checked, Order) else checked

        return values(key, check, default) if "alpha" in table else [None]

    axes += general("alpha"), general("order", "pay-first"), general("requests")
    if isinstance(table.get("seeds"), list | tuple | range):
        axes.append(values("seeds", checked_seed))
    else:
        axes.append(range(values("seeds", lambda value: _size(value, "the count"), 1)[0]))
    if (runs := prod(map(len, axes))) > MAX_RUNS:
        raise InputError(f"the grid has {runs:,} runs, and the limit is {MAX_RUNS:,}; split it")
    jobs = [
        Job(a, b, n, k, e, seed, time_limit, None, alpha, order if alpha else None, requests)
        for a, b, n, k, e, alpha, order, requests, seed in product(*axes)
    ]
    return Grid(jobs, timeout)


def _size(value: Any, name: str = "each value") -> int:
    number = whole(value, name, 1)
    if number >= 2**63:  # stores hold 64 bits
        raise InputError(f"{name} must be below 2^63; got {shown(value)}")
    return number


def _epsilon(value: Any) -> str:
    """As a row holds it, from which it must be read again."""
    epsilon = Rules.checked(1, 1, value).epsilon
    if max(epsilon.numerator, epsilon.denominator) >= 10**40:
        raise InputError(f"as a fraction, {shown(value)} has over 40 digits; give one such as 1/8")
    return str(epsilon)


def _beside(spec: str, folder: str) -> str:
    """Look for a player's file in the working folder, as `duel` does, and then beside the grid."""
    if spec.startswith(PREFIX):
        return spec
    where, _ = split_target(split_spec(spec)[0])
    moved = os.path.join(folder, where)
    if not is_built_in(where) and not os.path.exists(where) and os.path.isfile(moved):
        return spec.replace(where, moved, 1)
    return spec
