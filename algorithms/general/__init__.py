"""The online algorithms of the general model, one to a file. The registry adds `phases`."""

from ...game.general.players import GeneralAlgorithm
from .affinity import Affinity
from .crep import Crep
from .optimal import GeneralOptimal
from .rematch import Rematch
from .stay import Stay

BUILT_IN: dict[str, type[GeneralAlgorithm]] = {
    "stay": Stay,
    "crep": Crep,
    "rematch": Rematch,
    "affinity": Affinity,
    "optimal-algorithm": GeneralOptimal,
}
