"""Every player that has a name, and the way from a spec to a player."""

from collections.abc import Callable
from copy import deepcopy
from functools import partial
from typing import Any, TypeVar

from ..algorithms.ceilings import CEILINGS
from ..game.errors import Side
from ..game.players import Adversary, Algorithm, traits_of
from ..support.errors import InputError
from ..support.global_generators import generator_states
from ..support.tracebacks import user_traceback
from .frozen import make_frozen_doubling
from .magnified import magnified
from .models import LEARNING
from .plugins.external import ExternalAdversary, ExternalAlgorithm
from .plugins.loading import is_algorithm
from .plugins.lookup import find, name_of
from .plugins.names import PREFIX
from .plugins.neighbours import using
from .plugins.option_types import signature
from .plugins.options import convert, split_spec
from .plugins.player import AdversarySpec, AlgorithmSpec, Player

_T = TypeVar("_T")


def load_algorithm(spec: AlgorithmSpec, copy: bool = True) -> Player[Algorithm]:
    """Each game gets a new instance. One that is given is copied, unless `copy` is false."""
    if isinstance(spec, Algorithm):
        return Player(name_of(spec), partial(deepcopy, spec) if copy else lambda: spec, keeper=spec)
    if isinstance(spec, str) and spec.startswith(PREFIX):
        return _external(spec, ExternalAlgorithm)
    return _load(spec, "algorithm", _algorithm_maker)


def load_adversary(spec: AdversarySpec) -> Player[Adversary]:
    if isinstance(spec, str) and spec.startswith(PREFIX):
        return _external(spec, ExternalAdversary)
    return _load(spec, "adversary", _adversary_maker)


BUILT_IN: dict[Side, dict[str, Any]] = {
    side: dict(players) for side, players in LEARNING.built_in.items()
}
BUILT_IN["adversary"]["frozen-doubling"] = make_frozen_doubling(load_algorithm)
BUILT_IN["adversary"]["magnified"] = magnified


def inner_spec(spec: str) -> str | None:
    """The spec of the algorithm that this player runs for its own ends, if it does."""
    target, options = split_spec(spec)
    inner = (
        traits_of(BUILT_IN["adversary"][target]).inner if target in BUILT_IN["adversary"] else None
    )
    return inner(options) if inner else None


def _external(spec: str, kind: Callable[[str], _T]) -> Player[_T]:
    kind(spec)  # which refuses a bad command now, and starts nothing
    return Player(name_of(spec), partial(kind, spec), spec)


def _load(
    spec: Any, side: Side, maker: Callable[[str, Any, dict[str, str] | None], Callable[[], _T]]
) -> Player[_T]:
    if not isinstance(spec, str):
        return Player(name_of(spec), maker(name_of(spec), spec, None), keeper=spec)
    target, options = split_spec(spec)
    if target in BUILT_IN[side]:
        make, inner = maker(target, BUILT_IN[side][target], options), inner_spec(spec)
        ours = inner is None or inner in BUILT_IN["algorithm"]
        return Player(name_of(spec), make, spec, ours, ceiling=CEILINGS.get(target))
    before = generator_states()
    found, neighbours = find(target, side, BUILT_IN)
    make = maker(target, found, options)

    def make_with_neighbours() -> _T:
        with using(neighbours):
            return make()

    drew = generator_states() != before
    facts = False, ".py" in target, drew, neighbours, found
    return Player(name_of(spec), make_with_neighbours, spec, *facts)


def _algorithm_maker(
    target: str, found: Any, options: dict[str, str] | None
) -> Callable[[], Algorithm]:
    found, given = (found.func, found.keywords) if isinstance(found, partial) else (found, {})
    if not is_algorithm(found):
        raise InputError(f"{target} is not an algorithm; make it a subclass of partlab.Algorithm")
    arguments = given | convert(target, found, options or {}, given)

    def make() -> Algorithm:
        try:
            made: Algorithm = found(**arguments)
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
