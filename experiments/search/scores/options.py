"""Search an adversary's options for the worst game. Their annotations say what to try."""

import inspect
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from typing import Any, Literal, get_args, get_origin, get_type_hints

from ....game.players import Adversary, traits_of
from ....game.rules import Rules
from ....play.plugins.options import parameters
from ....play.ratios import Ratio
from ..tuning import climb, ladder

_PASSES = 3


def _searchable(adversary: Adversary, rules: Rules) -> dict[str, list[Any] | None]:
    """Each option that the spec leaves open, with its choices, or None for a number up to k."""
    if not isinstance(adversary, partial):
        return {}
    kinds = {name: type(p.default) for name, p in parameters(adversary.func).items()}
    with suppress(Exception):  # a user's annotations need not resolve
        kinds |= get_type_hints(adversary.func)
    declared = traits_of(adversary).choices(rules)
    found: dict[str, list[Any] | None] = {
        name: choices for name, choices in declared.items() if name not in adversary.keywords
    }
    for name, parameter in parameters(adversary.func).items():
        kind = kinds[name]
        if name not in adversary.keywords and parameter.default is not inspect.Parameter.empty:
            if get_origin(kind) is Literal:
                found[name] = list(get_args(kind))
            elif kind in (int, int | None):
                found[name] = None
    return found


def search_options(
    spec: str, adversary: Adversary, rules: Rules, ratio: Callable[[str], Ratio]
) -> None:
    """Call `ratio` on ever better specs: one option at a time, until a pass changes nothing."""
    ratio = cache(ratio)
    searchable = _searchable(adversary, rules)
    chosen: dict[str, Any] = {}

    def height(name: str, value: Any) -> Ratio:
        options = {**chosen, name: value}
        written = (f"{key}={options[key]}" for key in searchable if options.get(key) is not None)
        return ratio(",".join([spec, *written]))

    for number in range(_PASSES):
        before = dict(chosen)
        for name, choices in searchable.items():
            of = partial(height, name)
            if choices is not None:
                value = max([chosen.get(name), *choices], key=of)
            else:
                # The first number is as a rule a seed's size, whose effect is smooth.
                fine = name != next(iter(searchable))
                rungs = [] if number else ladder(rules.k, 2**0.5 if fine else 2)
                value = climb(of, chosen.get(name, 1), rules.k, rungs)
            chosen[name] = value
        if chosen == before:
            return
