"""Turn the `,option=value` part of a spec into keyword arguments."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, overload

from ...support.errors import InputError
from ...support.values import shown
from .names import unnamed
from .option_types import option_text, option_types, option_value, parameters

_MAX_SPEC = 100_000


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


def convert(
    name: str, plugin: Callable[..., Any], options: dict[str, str], given: Mapping[str, Any] = {}
) -> dict[str, Any]:
    """The values of the `options`. Those that are `given` as values are only checked."""
    declared = parameters(plugin)
    named = {key: p for key, p in declared.items() if p.kind is not p.VAR_KEYWORD}
    for key in *options, *given:
        if key not in named and len(named) == len(declared):
            has = f"its options are {', '.join(named)}" if named else "it takes none"
            if key in options and key in ("name", "label", "as"):
                has += f". For a short name in tables, write ,@{options[key]}"
            raise InputError(f"{name} has no option {key!r}; {has}")
    for key, parameter in named.items():
        if parameter.default is parameter.empty and key not in {**options, **given}:
            raise InputError(f"{name} needs a value for {key}; write {name},{key}=VALUE")
    types = option_types(plugin)
    others = next((types[key] for key in declared if key not in named), ())  # those of **options
    return {
        key: option_value(f"{name}'s option {key}", text, *(types[key] if key in named else others))
        for key, text in options.items()
    }


class Configured(partial[Any]):
    """A class or a function with some of its options set."""


@overload
def with_options(player: str, /, **options: Any) -> str: ...
@overload
def with_options(player: Callable[..., Any], /, **options: Any) -> Any: ...
def with_options(player: Any, /, **options: Any) -> Any:
    """A spec, class or function with these options, which then appear in its name."""
    if isinstance(player, str):
        for key, value in options.items():
            if "," in option_text(value):
                raise InputError(f"a spec cannot hold a comma, as in {key}={shown(value)}")
        return player + options_text(options)
    if not callable(player):
        raise InputError(f"with_options takes a spec, a class or a function; got {shown(player)}")
    configured = Configured(player, **options)
    convert(getattr(player, "__name__", "the player"), configured.func, {}, configured.keywords)
    return configured


def options_text(options: Mapping[str, Any]) -> str:
    return "".join(f",{key}={option_text(value)}" for key, value in options.items())
