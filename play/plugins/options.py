"""Turn the `,option=value` part of a spec into keyword arguments."""

import inspect
import re
import types
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from ...support.errors import InputError
from ...support.values import exact_fraction, shown
from .names import unnamed

_MAX_SPEC = 100_000
_MAX_DIGITS = 1000
_TRUTH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def check_spec(spec: str) -> None:
    if len(spec) > _MAX_SPEC:
        raise InputError(f"a spec has at most {_MAX_SPEC:,} characters; put the rest in a file")
    # Python spells the bytes of a file name that is not UTF-8 as the surrogates left out here.
    if found := re.search("[\0\ud800-\udc7f\udd00-\udfff]", spec):
        raise InputError(f"{shown(spec)} holds the character {found[0]!r}; remove it")


def split_spec(spec: str) -> tuple[str, dict[str, str]]:
    check_spec(spec)
    parts = unnamed(spec).split(",")
    # A path may hold commas: it runs to the last part that names a file and is no option.
    last = max((i for i, part in enumerate(parts) if ".py" in part and "=" not in part), default=0)
    target, parts = ",".join(parts[: last + 1]), parts[last + 1 :]
    options: dict[str, str] = {}
    for part in filter(str.strip, parts):
        key, equals, value = part.partition("=")
        key = key.strip().replace("-", "_")
        if not equals or not key:
            raise InputError(f"in {spec!r}, {part!r} is not an option; write ,option=value")
        if key in options:
            raise InputError(f"in {spec!r}, the option {key} is given twice; keep one")
        options[key] = value.strip()
    return target.strip(), options


def parameters(plugin: Callable[..., Any]) -> dict[str, inspect.Parameter]:
    """A class's constructor arguments, or an adversary's arguments after `board` and `rng`."""
    found = list(inspect.signature(plugin).parameters.values())
    if not inspect.isclass(plugin):
        found = found[2:]
    return {p.name: p for p in found if p.kind is not p.VAR_POSITIONAL}


def convert(name: str, plugin: Callable[..., Any], options: dict[str, str]) -> dict[str, Any]:
    declared = parameters(plugin)
    named = {key: p for key, p in declared.items() if p.kind is not p.VAR_KEYWORD}
    for key in options:
        if key not in named and len(named) == len(declared):
            has = f"its options are {', '.join(named)}" if named else "it takes none"
            if key in ("name", "label", "as"):
                has += f". For a short name in tables, write ,@{options[key]}"
            raise InputError(f"{name} has no option {key!r}; {has}")
    for key, parameter in named.items():
        if parameter.default is parameter.empty and key not in options:
            raise InputError(f"{name} needs a value for {key}; write {name},{key}=VALUE")
    hints: dict[str, Any] = {}
    with suppress(Exception):  # a user's annotations need not resolve
        hints = get_type_hints(plugin.__init__ if inspect.isclass(plugin) else plugin)
    defaults = {key: type(parameter.default) for key, parameter in named.items()}
    # An unannotated default of 1 does not rule out 1.5.
    kinds = {key: kind for key, kind in defaults.items() if kind is not int} | hints
    return {
        key: option_value(f"{name}'s option {key}", text, kinds.get(key))
        for key, text in options.items()
    }


def option_value(what: str, text: str, kind: Any) -> Any:
    if get_origin(kind) in (Union, types.UnionType):
        others = [option for option in get_args(kind) if option is not type(None)]
        kind = others[0] if len(others) == 1 else None
    if get_origin(kind) is Literal:
        choices = {str(choice): choice for choice in get_args(kind)}
        if text not in choices:
            raise InputError(f"{what} must be one of {', '.join(choices)}; got {text!r}")
        return choices[text]
    if kind is str:
        return text
    if kind is Fraction:
        return exact_fraction(text[:-1], what) / 100 if "%" in text else exact_fraction(text, what)
    if len(text) > _MAX_DIGITS and text.lstrip("+-").replace("_", "").isdigit():
        raise InputError(f"{what} has over {_MAX_DIGITS:,} digits; give a smaller number")
    readers: dict[Any, tuple[Callable[[str], Any], str]] = {
        int: (int, "a whole number"),
        float: (
            lambda text: float(exact_fraction(text, what) if "/" in text else text),
            "a number",
        ),
        bool: (lambda text: (_TRUTH | {"1": True, "0": False})[text.lower()], "true or false"),
    }
    for candidate, (read, expected) in readers.items():
        if kind is candidate or kind not in readers:
            try:
                return read(text)
            except (ValueError, KeyError):
                if kind is candidate:
                    raise InputError(f"{what} must be {expected}; got {text!r}") from None
    return text
