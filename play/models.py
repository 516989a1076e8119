"""The seam at which a model of the game plugs in. Nothing above it builds a referee."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from .. import adversary, algorithms
from ..adversary import general as general_adversaries
from ..algorithms import general as general_algorithms
from ..game.any_referee import AnyReferee
from ..game.errors import OutOfRange, Side
from ..game.general.players import GeneralAlgorithm
from ..game.general.referee import GeneralReferee
from ..game.general.rules import GeneralRules
from ..game.players import Algorithm, AnyAlgorithm
from ..game.referee import Referee
from ..game.rules import Rules
from ..opt.general.optimum import GeneralSolver
from ..opt.offline.optimum import Solver
from .plugins.names import PREFIX, unnamed
from .plugins.player import Player
from .results import GeneralResult, Result

_T = TypeVar("_T")


@dataclass(frozen=True)
class Model:
    """All that differs from one model to another."""

    name: str
    referee: Callable[..., AnyReferee]
    solver: Callable[[Any, float], Any]
    """What finds OPT under these rules, within that many seconds."""
    result: type[Result]
    algorithm: type[AnyAlgorithm]
    """The class from which its algorithms derive."""
    built_in: Mapping[Side, Mapping[str, Any]]
    way_in: Mapping[Side, str]
    """What to tell someone who brings a player of the other model, whose spec fills the {}."""

    def admit(self, player: Player[_T], side: Side) -> Player[_T]:
        """The player as it plays this model. Refuses one of the other model."""
        if player.general and self is GENERAL:
            return player.general
        if player.model not in (None, self.name):
            raise self.refusal(player, side)
        return player

    def refusal(self, player: Player[Any], side: Side) -> OutOfRange:
        spec = unnamed(player.spec) if player.spec else "FILE.py"
        way_in = self.way_in[side].format("SPEC" if spec.startswith(PREFIX) else spec)
        other = next(model.name for model in MODELS if model is not self)
        return OutOfRange(f"{player.name} is an {side} of the {other} model; {way_in}")


LEARNING = Model(
    "learning",
    Referee,
    lambda rules, seconds: Solver(rules.servers, rules.k, seconds),
    Result,
    Algorithm,
    {"algorithm": algorithms.BUILT_IN, "adversary": adversary.BUILT_IN},
    dict.fromkeys(("algorithm", "adversary"), "add --alpha N, the cost of a move"),
)
GENERAL = Model(
    "general",
    GeneralReferee,
    GeneralSolver,
    GeneralResult,
    GeneralAlgorithm,
    {"algorithm": general_algorithms.BUILT_IN, "adversary": general_adversaries.BUILT_IN},
    {
        "algorithm": "leave out --alpha, or play it as phases,inner={}",
        "adversary": "leave out --alpha, or play it as repeat,inner={}",
    },
)
MODELS = LEARNING, GENERAL


def model_of(rules: Rules) -> Model:
    return GENERAL if isinstance(rules, GeneralRules) else LEARNING
