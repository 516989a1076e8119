"""The search over all built-in adversaries: their options, and their games at smaller sizes."""

from collections.abc import Callable
from functools import partial

from ...adversary.blocks import Blocks
from ...game.breach import RuleBroken
from ...game.players import is_oblivious, traits_of
from ...game.rules import Rules
from ...play.magnified import magnified
from ...play.ratios import Ratio
from ...play.registry import built_in, load_adversary
from ...support.errors import InputError
from ..measure.trials import Trials
from .options import search_options

RatioAt = Callable[[Rules, str], Ratio]
"""Plays the adversary with this spec. Gives its ratio, or −1 if it cannot play."""

_MAGNIFIED = 2  # of each smaller size's worst games


def search_built_ins(rules: Rules, ratio: RatioAt, smaller: bool = False) -> list[str]:
    """The worst spec of each adversary that can play, the worst first.

    With `smaller`, only of those that are worth magnifying. Adversaries that play a game of their
    own, which no budget would see, are left out.
    """
    ratios: dict[str, dict[str, Ratio]] = {}

    def noted(name: str, spec: str) -> Ratio:
        if spec not in ratios.setdefault(name, {}):
            ratios[name][spec] = ratio(rules, spec)
        return ratios[name][spec]

    names = [
        name
        for name, adversary in built_in(rules, "adversary").items()
        if (traits := traits_of(adversary)).magnifiable
        or not (smaller or (traits.inner and is_oblivious(adversary)) or adversary is magnified)
    ]
    # The most promising first, in case the budget ends the search.
    for name in sorted(names, key=lambda name: -noted(name, name)):
        search_options(name, load_adversary(name).make(), rules, partial(noted, name))
    best = (max(found.items(), key=lambda item: item[1]) for found in ratios.values())
    return [spec for spec, value in sorted(best, key=lambda item: -item[1]) if value >= 0]


def search_smaller_sizes(rules: Rules, ratio: RatioAt) -> None:
    """Play, on blocks, the worst games of …, k/4 and k/2. Together they cost one search at k."""
    for by in (2**power for power in range(rules.k.bit_length() - 2, 0, -1)):
        small = Blocks(rules, rules.k // by, by).small
        for spec in search_built_ins(small, ratio, smaller=True)[:_MAGNIFIED]:
            ratio(rules, f"magnified,by={by},inner={spec}")


def ratio_elsewhere(trials: Trials, rules: Rules, spec: str) -> Ratio:
    """At a size that was not asked for, the algorithm may refuse or even fail."""
    try:
        return trials.measure(rules, load_adversary(spec)).ratio
    except (InputError, RuleBroken):
        return -1
