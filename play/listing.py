"""`list`: a line for each player that has a name."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..game.errors import Side
from ..game.general.players import GeneralAlgorithm
from ..game.players import is_oblivious
from ..game.readonly import ReadOnly
from ..support.errors import InputError
from ..support.values import shown
from .plugins.lookup import Names, find, installed
from .plugins.option_types import option_text, parameters
from .registry import BUILT_IN, GENERAL_BUILT_IN, NAMED


@dataclass(frozen=True)
class Plugin:
    """One line of `partlab list`: a player's `name`, `side`, `kind`, `summary` and `model`.

    `options` maps each option to its default, as text.
    """

    name: str
    side: Side
    kind: str
    summary: str
    options: Mapping[str, str]
    model: str = "learning"


def plugins(model: str = "learning") -> tuple[Plugin, ...]:
    """The named players of the "learning" or "general" model: ours, and other packages'."""
    if model not in ("learning", "general"):
        raise InputError(f"the model is learning or general; got {shown(model)}")
    names = BUILT_IN if model == "learning" else GENERAL_BUILT_IN
    cards = (
        _card(name, side, model, names)
        for side in names
        for name in [*names[side], *(n for n in installed(side) if n not in NAMED[side])]
    )
    return tuple(card for card in cards if card.model == model)


def _card(name: str, side: Side, model: str, names: Names) -> Plugin:
    try:
        plugin, _ = find(name, side, names)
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
    if name not in names[side]:
        general = isinstance(plugin, type) and issubclass(plugin, GeneralAlgorithm)
        model = "general" if general else "learning"
    summary = (plugin.__doc__ or "").strip().partition("\n")[0]
    return Plugin(name, side, kind, summary, ReadOnly(options), model)
