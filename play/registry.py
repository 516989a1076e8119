"""Every player that has a name, and the way from a spec to a player."""

import os
from collections import ChainMap
from collections.abc import Callable
from copy import deepcopy
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from ..algorithms.ceilings import CEILINGS
from ..game.errors import Side
from ..game.players import Adversary, AnyAlgorithm, traits_of
from ..game.rules import Rules
from ..support.errors import InputError
from ..support.global_generators import generator_states
from ..support.tracebacks import user_traceback
from .edge_file import edge_file, is_edge_file
from .frozen import make_frozen_doubling
from .inner import make_phases, make_repeat, wrapped
from .magnified import magnified
from .models import GENERAL, LEARNING, MODELS, model_of
from .plugins.external import ExternalAdversary, ExternalAlgorithm, ExternalGeneralAlgorithm
from .plugins.loading import is_algorithm
from .plugins.lookup import Names, find, name_of
from .plugins.names import PREFIX
from .plugins.neighbours import using
from .plugins.option_types import signature
from .plugins.options import convert, split_spec
from .plugins.player import AdversarySpec, AlgorithmSpec, Player

_T = TypeVar("_T")
_Maker = Callable[[str, Any, dict[str, str] | None], Callable[[], _T]]


def load_algorithm(spec: AlgorithmSpec, copy: bool = True) -> Player[AnyAlgorithm]:
    """Each game gets a new instance. One that is given is copied, unless `copy` is false."""
    if isinstance(spec, AnyAlgorithm):
        return Player(name_of(spec), partial(deepcopy, spec) if copy else lambda: spec, keeper=spec)
    if isinstance(spec, str) and spec.startswith(PREFIX):
        return _external(spec, ExternalAlgorithm, ExternalGeneralAlgorithm)
    return _load(spec, "algorithm", _algorithm_maker)


def load_adversary(spec: AdversarySpec) -> Player[Adversary]:
    spec = os.fspath(spec) if isinstance(spec, os.PathLike) else spec
    if isinstance(spec, str) and spec.startswith(PREFIX):
        return _external(spec, ExternalAdversary, ExternalAdversary)
    if isinstance(spec, str):
        path, options = split_spec(spec)
        if path not in NAMED["adversary"] and is_edge_file(path):
            make = _adversary_maker(path, edge_file(path), options)
            return Player(name_of(spec), make, spec, built_in=True)
    return _load(spec, "adversary", _adversary_maker)


BUILT_IN, GENERAL_BUILT_IN = (
    {side: dict(players) for side, players in model.built_in.items()} for model in MODELS
)
BUILT_IN["adversary"]["frozen-doubling"] = make_frozen_doubling(load_algorithm)
BUILT_IN["adversary"]["magnified"] = magnified
GENERAL_BUILT_IN["algorithm"]["phases"] = make_phases(load_algorithm)
GENERAL_BUILT_IN["adversary"]["repeat"] = make_repeat(load_adversary)
_BY_MODEL = {LEARNING.name: BUILT_IN, GENERAL.name: GENERAL_BUILT_IN}
NAMED: Names = {side: ChainMap(BUILT_IN[side], GENERAL_BUILT_IN[side]) for side in BUILT_IN}


def built_in(rules: Rules, side: Side) -> dict[str, Any]:
    """The built-in players of the model that these rules belong to."""
    return _BY_MODEL[model_of(rules).name][side]


def is_built_in(name: str) -> bool:
    return any(name in names for names in NAMED.values())


def inner_spec(spec: str) -> str | None:
    """The spec of the player that this one runs for its own ends, if it does."""
    target, options = split_spec(spec)
    known = (NAMED[side][target] for side in NAMED if target in NAMED[side])
    inner = next((traits_of(player).inner for player in known), None)
    return inner(options) if inner else None


def _external(spec: str, learning: Callable[[str], _T], general: Callable[[str], _T]) -> Player[_T]:
    learning(spec)  # which refuses a bad command now, and starts nothing
    player = Player(name_of(spec), partial(general, spec), spec)
    return replace(player, make=partial(learning, spec), general=player)


def _load(spec: Any, side: Side, maker: _Maker[_T]) -> Player[_T]:
    if not isinstance(spec, str):
        return Player(name_of(spec), maker(name_of(spec), spec, None), keeper=spec)
    target, options = split_spec(spec)
    if target in NAMED[side]:
        inner = inner_spec(spec)
        if inner is not None and target in GENERAL_BUILT_IN[side]:
            load = load_algorithm if side == "algorithm" else load_adversary
            return replace(wrapped(load(inner), side), name=name_of(spec), spec=spec)
        ours = inner is None or is_built_in(inner)
        first, *others = (
            Player(name_of(spec), maker(target, names[side][target], options), spec, ours, model=m)
            for m, names in _BY_MODEL.items()
            if target in names[side]
        )
        return replace(first, ceiling=CEILINGS.get(target), general=next(iter(others), None))
    before = generator_states()
    found, neighbours = find(target, side, NAMED)
    make = maker(target, found, options)

    def make_with_neighbours() -> _T:
        with using(neighbours):
            return make()

    drew = generator_states() != before
    facts = False, ".py" in target, drew, neighbours, found
    return Player(name_of(spec), make_with_neighbours, spec, *facts)


def _algorithm_maker(
    target: str, found: Any, options: dict[str, str] | None
) -> Callable[[], AnyAlgorithm]:
    found, given = (found.func, found.keywords) if isinstance(found, partial) else (found, {})
    if not is_algorithm(found):
        raise InputError(f"{target} is not an algorithm; make it a subclass of partlab.Algorithm")
    arguments = given | convert(target, found, options or {}, given)

    def make() -> AnyAlgorithm:
        try:
            made: AnyAlgorithm = found(**arguments)
        except InputError:
            raise
        except Exception as error:
            raise InputError(f"cannot create {target}:\n{user_traceback(error)}") from error
        return made

    return make


def _adversary_maker(
    target: str, found: Any, options: dict[str, str] | None
) -> Callable[[], Adversary]:
    try:
        signature(found).bind_partial(None, None)
    except (TypeError, ValueError):
        raise InputError(
            f"{target} is not an adversary; it must be a function of (board, rng) that yields "
            "edges (to play a list of edges, use replay)"
        ) from None
    bound = found if options is None else partial(found, **convert(target, found, options))
    return lambda: bound
