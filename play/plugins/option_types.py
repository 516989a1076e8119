"""The types of a player's options, and the one converter from text to a value of such a type."""

import inspect
import os
import pathlib
import sys
import types
import typing
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from numbers import Number
from pathlib import Path, PurePath
from typing import Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

from ...support.errors import InputError
from ...support.values import exact_fraction

_MAX_DIGITS = 1000
_TRUTH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_NONE = type(None)
# For names that a plug-in imports only under TYPE_CHECKING.
_USUAL = {
    **vars(typing),
    "Fraction": Fraction,
    "Decimal": Decimal,
    "Path": Path,
    "pathlib": pathlib,
}


def signature(plugin: Callable[..., Any]) -> inspect.Signature:
    """As `inspect.signature`, which from Python 3.14 fails on an annotation that is not defined."""
    if sys.version_info >= (3, 14):
        from annotationlib import Format

        return inspect.signature(plugin, annotation_format=Format.FORWARDREF)
    return inspect.signature(plugin)


def parameters(plugin: Callable[..., Any]) -> dict[str, inspect.Parameter]:
    """A class's constructor arguments, or an adversary's arguments after `board` and `rng`."""
    found = list(signature(plugin).parameters.values())
    if not inspect.isclass(plugin):
        found = found[2:]
    return {p.name: p for p in found if p.kind is not p.VAR_POSITIONAL}


def option_types(plugin: Callable[..., Any]) -> dict[str, tuple[Any, ...]]:
    """The types that each option may have: by its annotation, or else by its default.

    `Any` among them lets the text decide.
    """
    found = {}
    for name, parameter in parameters(plugin).items():
        default = parameter.default
        if not (kinds := _members(_annotation(plugin, parameter))):
            # An unannotated default of 1 does not rule out 1.5.
            tells = isinstance(default, bool | float | Fraction | Decimal | str | Enum | PurePath)
            kinds = (type(default),) if tells else (int, Any) if type(default) is int else (Any,)
        found[name] = (*kinds, _NONE) if default is None else kinds
    return found


def _annotation(plugin: Callable[..., Any], parameter: inspect.Parameter) -> Any:
    """Each is evaluated alone, so that one which cannot be does not hide the others."""
    if parameter.annotation is parameter.empty:
        return parameter.empty
    holder = types.SimpleNamespace(__annotations__={"option": parameter.annotation})
    owners = plugin.__mro__ if inspect.isclass(plugin) else [getattr(plugin, "func", plugin)]
    for owner in owners:
        function = inspect.unwrap(
            getattr(owner, "__init__", owner) if inspect.isclass(owner) else owner
        )
        module = vars(sys.modules.get(getattr(owner, "__module__", ""), typing))
        names = _USUAL | getattr(function, "__globals__", module)
        inner = vars(owner).items() if inspect.isclass(owner) else ()
        names |= {name: value for name, value in inner if inspect.isclass(value)}
        with suppress(Exception):
            return get_type_hints(holder, names)["option"]
    return parameter.empty


def _members(kind: Any) -> tuple[Any, ...]:
    if kind is inspect.Parameter.empty:
        return ()
    if get_origin(kind) in (Union, types.UnionType):
        return tuple(member for part in get_args(kind) for member in _members(part))
    if inner := getattr(kind, "__supertype__", None) or getattr(kind, "__value__", None):
        return _members(inner)  # a NewType, or an alias made by `type`
    return (Any,) if kind is object or isinstance(kind, TypeVar) else (kind,)


def choices_of(*kinds: Any) -> dict[str, Any]:
    """The values of those types that list theirs, by how a spec writes them."""
    choices: dict[str, Any] = {}
    for kind in kinds:
        listed = get_args(kind) if get_origin(kind) is Literal else kind if _is(kind, Enum) else ()
        choices |= {c.name if isinstance(c, Enum) else str(c): c for c in listed}
    return choices


def option_text(value: object) -> str:
    """A value, as a spec would write it."""
    if value is inspect.Parameter.empty:
        return "(required)"
    text = value.name if isinstance(value, Enum) else str(value)
    return text.lower() if isinstance(value, bool) else text


def option_value(what: str, text: str, *kinds: Any) -> Any:
    """The value of the first of these types that fits. With none, the text decides."""
    if len(text) > _MAX_DIGITS and text.lstrip("+-").replace("_", "").isdigit() and kinds != (str,):
        raise InputError(f"{what} has over {_MAX_DIGITS:,} digits; give a smaller number")
    kinds, choices = kinds or (Any,), choices_of(*kinds)
    if text in choices:
        return choices[text]
    by_value = [c for c in choices.values() if isinstance(c, Enum) and str(c.value) == text]
    by_name = [
        choice
        for name, choice in choices.items()
        if type(choice) is not str and name.casefold() == text.casefold()
    ]
    if len(alike := by_value or by_name) == 1:
        return alike[0]
    if _NONE in kinds and (text == "None" or (text.lower() == "none" and str not in kinds)):
        return None
    if Any in kinds:
        if text == "None":
            return None
        kinds = int, float, bool, str
    readers = _readers(kinds)
    for _, read in readers:
        with suppress(ValueError, KeyError, ArithmeticError):
            return read(text)
    expected = [f"one of {', '.join(choices)}"] if choices else []
    expected += [words for words, _ in readers]
    if not expected:
        raise InputError(
            f"{what} has the type {getattr(kinds[0], '__name__', kinds[0])}, which a spec cannot "
            "give; declare it as str, and convert it yourself"
        )
    expected += ["None"] if _NONE in kinds else []
    raise InputError(f"{what} must be {' or '.join(dict.fromkeys(expected))}; got {text!r}")


def _readers(kinds: tuple[Any, ...]) -> list[tuple[str, Callable[[str], Any]]]:
    """In the order in which they are tried: the narrowest first."""
    kinds = tuple(get_origin(kind) or kind for kind in kinds if not _is(kind, Enum))

    def of(base: Any, example: object) -> list[Any]:
        """The declared subclasses of `base`. It stands in for an abstract type that it meets."""
        found = [kind for kind in kinds if _is(kind, base) and kind is not bool]
        wider = (k for k in kinds if _is(k, Number) or getattr(k, "_is_runtime_protocol", False))
        return found or ([base] if any(isinstance(example, kind) for kind in wider) else [])

    table: list[tuple[str, list[Any], Callable[[str], Any]]] = [
        ("a whole number", of(int, 1), int),
        ("a number", of(float, 0.5), lambda text: _fraction(text) if "/" in text else text),
        ("a fraction such as 1/8 or 0.125", of(Fraction, Fraction(1, 2)), _fraction),
        ("a number", [k for k in kinds if _is(k, Number) and _is_other_number(k)], str),
        ("true or false", [bool] if bool in kinds else [], _truth),
        ("text", [kind for kind in kinds if _is(kind, str)], str),
        (
            "a path",
            [k if _is(k, PurePath) else Path for k in kinds if _is(k, os.PathLike)],
            os.path.expanduser,
        ),
    ]
    return [(words, _then(parse, made[0])) for words, made, parse in table if made]


def _then(parse: Callable[[str], Any], kind: Any) -> Callable[[str], Any]:
    return lambda text: kind(parse(text))


def _is(kind: Any, base: Any) -> bool:
    return inspect.isclass(kind) and get_origin(kind) is None and issubclass(kind, base)


def _is_other_number(kind: Any) -> bool:
    """Such as Decimal, or one of numpy's."""
    return not _is(kind, (int, float, Fraction)) and kind.__module__ != "numbers"


def _fraction(text: str) -> Fraction:
    return exact_fraction(text[:-1], "") / 100 if "%" in text else exact_fraction(text, "")


def _truth(text: str) -> bool:
    return (_TRUTH | {"1": True, "0": False})[text.lower()]
