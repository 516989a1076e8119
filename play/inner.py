"""The option `inner=SPEC`, by which `phases` and `repeat` carry a learning player over."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from random import Random
from typing import Any

from ..adversary.general.repeat import repeat
from ..algorithms.general.phases import Phases
from ..game.errors import Side
from ..game.general.board import GeneralView
from ..game.players import Adversary, Algorithm, AnyAlgorithm, Edge, Traits
from ..support.errors import InputError
from .models import GENERAL
from .plugins.external import ExternalAlgorithm
from .plugins.options import options_text
from .plugins.player import Player

_USUAL_ALGORITHM, _USUAL_ADVERSARY = "homing", "chase"
_OTHER_ADVERSARIES = ["pivot", "block-pivot", "doubling", "seed-swap", "tug"]  # for a search


def wrapped(inner: Player[Any], side: Side) -> Player[Any]:
    """`phases` or `repeat` around a learning player, with that one's neighbours and the like."""
    if inner.model == GENERAL.name:
        raise _refusal(inner, side)

    def make() -> Any:
        if side == "algorithm":
            return Phases(_for_each_phase(inner), inner.name)
        return partial(repeat, inner=inner.make(), name=inner.name)

    return replace(inner, make=make, model=GENERAL.name, ceiling=None, general=None)


def _for_each_phase(inner: Player[AnyAlgorithm]) -> Callable[[], AnyAlgorithm]:
    latest: AnyAlgorithm | None = None

    def make() -> AnyAlgorithm:
        nonlocal latest
        if isinstance(latest, ExternalAlgorithm):  # or each phase would leave a program running
            latest.end()
        latest = inner.make()
        if not isinstance(latest, Algorithm):
            raise _refusal(inner, "algorithm")
        return latest

    return make


def _refusal(inner: Player[Any], side: Side) -> InputError:
    outer = "phases" if side == "algorithm" else "repeat"
    return InputError(
        f"{outer} takes an {side} of the learning model as inner, and {inner.name} is of the "
        f"general model; play it without {outer}"
    )


def _spec(usual: str, options: Mapping[str, str]) -> str:
    further = dict(options)
    return further.pop("inner", usual) + options_text(further)


# The registry lists the two players below, and hands in its own way to load the inner one.


def make_phases(load: Callable[[str], Player[AnyAlgorithm]]) -> type[Phases]:
    class _Listed(Phases):
        __doc__ = Phases.__doc__
        _traits = Traits(inner=partial(_spec, _USUAL_ALGORITHM))
        deterministic = True  # as the usual inner one is

        def __init__(self, inner: str = _USUAL_ALGORITHM, **options: str) -> None:
            player = load(_spec(inner, options))
            super().__init__(_for_each_phase(player), player.name)

    return _Listed


def make_repeat(load: Callable[[str], Player[Adversary]]) -> Adversary:
    @Traits(
        draws=True,
        magnifiable=False,
        choices=lambda rules: {"inner": _OTHER_ADVERSARIES},
        inner=partial(_spec, _USUAL_ADVERSARY),
    )
    def listed(
        board: GeneralView, rng: Random, inner: str = _USUAL_ADVERSARY, **options: str
    ) -> Iterable[Edge]:
        adversary: Adversary = wrapped(load(_spec(inner, options)), "adversary").make()
        return adversary(board, rng)

    listed.__doc__ = repeat.__doc__
    return listed
