"""Every player that has a name, and adversaries from their specs."""

import inspect
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from ...game.errors import InputError, Side
from ...game.players import Adversary, is_oblivious
from ...game.readonly import ReadOnly
from .external import PREFIX, ExternalAdversary
from .frozen import frozen_doubling
from .lookup import BUILT_IN, AdversarySpec, find, installed, name_of
from .options import convert, parameters, split_spec

BUILT_IN["adversary"]["frozen-doubling"] = frozen_doubling


@dataclass(frozen=True)
class Plugin:
    """One line of `partlab list`. `options` maps each option to its default, as text."""

    name: str
    side: Side
    kind: str
    summary: str
    options: Mapping[str, str]


def plugins() -> tuple[Plugin, ...]:
    """Every algorithm and adversary that has a name: built in, or registered by a package."""
    sides: tuple[Side, ...] = ("algorithm", "adversary")
    return tuple(_card(name, s) for s in sides for name in (*BUILT_IN[s], *installed(s)))


def _card(name: str, side: Side) -> Plugin:
    try:
        plugin = find(name, side)
        options = {key: str(p.default).lower() for key, p in parameters(plugin).items()}
    except (InputError, TypeError) as error:
        return Plugin(name, side, "broken", str(error).splitlines()[-1], ReadOnly({}))
    if side == "algorithm":
        kind = "deterministic" if getattr(plugin, "deterministic", False) else "randomized"
    else:
        kind = "oblivious" if is_oblivious(plugin) else "adaptive"
    summary = (plugin.__doc__ or "").strip().partition("\n")[0]
    return Plugin(name, side, kind, summary, ReadOnly(options))


def make_adversary(spec: AdversarySpec) -> Adversary:
    if isinstance(spec, str) and spec.startswith(PREFIX):
        return ExternalAdversary(spec)
    target, options = split_spec(spec) if isinstance(spec, str) else (name_of(spec), {})
    found = find(target, "adversary") if isinstance(spec, str) else spec
    try:
        inspect.signature(found).bind_partial(None, None)
    except (TypeError, ValueError):
        raise InputError(
            f"{target} is not an adversary; it must be a function of (board, rng) that yields "
            "edges (to play a list of edges, use replay)"
        ) from None
    return partial(found, **convert(target, found, options)) if isinstance(spec, str) else found
