"""The online algorithms of the general model, one to a file."""

from ...game.general.players import GeneralAlgorithm
from .optimal import GeneralOptimal
from .stay import Stay

BUILT_IN: dict[str, type[GeneralAlgorithm]] = {
    "stay": Stay,
    "optimal-algorithm": GeneralOptimal,
}
