"""`list`: a line for each player that has a name."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..game.errors import Side
from ..game.players import is_oblivious
from ..game.readonly import ReadOnly
from ..support.errors import InputError
from .plugins.lookup import find, installed
from .plugins.option_types import option_text, parameters
from .registry import BUILT_IN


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
    return tuple(_card(name, s) for s in sides for name in BUILT_IN[s] | installed(s))


def _card(name: str, side: Side) -> Plugin:
    try:
        plugin, _ = find(name, side, BUILT_IN)
        options = {
            key: option_text(p.default).lower()
            for key, p in parameters(plugin).items()
            if p.kind is not p.VAR_KEYWORD
        }
    except (InputError, TypeError) as error:
        return Plugin(name, side, "broken", str(error).splitlines()[-1], ReadOnly({}))
    if side == "algorithm":
        kind = "deterministic" if getattr(plugin, "deterministic", False) else "randomized"
    else:
        kind = "oblivious" if is_oblivious(plugin) else "adaptive"
    summary = (plugin.__doc__ or "").strip().partition("\n")[0]
    return Plugin(name, side, kind, summary, ReadOnly(options))
