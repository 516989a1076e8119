"""Search an adversary's options for the worst game. Their annotations say what to try."""

import inspect
from collections.abc import Callable
from functools import cache, partial
from typing import Any

from ...game.players import Adversary, traits_of
from ...game.rules import Rules
from ...play.plugins.option_types import choices_of, option_types, parameters
from ...play.ratios import Ratio
from .tuning import climb, ladder

_PASSES = 3


def _searchable(adversary: Adversary, rules: Rules) -> dict[str, list[Any] | None]:
    """Each option that the spec leaves open, with its choices, or None for a number up to k."""
    if not isinstance(adversary, partial):
        return {}
    declared = traits_of(adversary).choices(rules)
    found: dict[str, list[Any] | None] = {
        name: choices for name, choices in declared.items() if name not in adversary.keywords
    }
    defaults = {name: p.default for name, p in parameters(adversary.func).items()}
    for name, kinds in option_types(adversary.func).items():
        if (
            name not in {*found, *adversary.keywords}
            and defaults[name] is not inspect.Parameter.empty
        ):
            if choices := choices_of(*kinds):
                found[name] = list(choices)
            elif int in kinds and set(kinds) <= {int, Any, type(None)}:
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
