"""An adversarial lower-bound lab for online graph partitioning.

The names in `__all__` are the public interface (docs/python.md). Submodules are internal.
"""

from partlab.algorithms.room import make_room
from partlab.experiments.attacks import Attack, attack
from partlab.experiments.claims.model import Claim
from partlab.experiments.fuzzing.findings import FuzzResult
from partlab.experiments.fuzzing.fuzz import assert_legal, fuzz, fuzz_adversary
from partlab.experiments.plugins import Plugin, plugins
from partlab.experiments.replays import optimum, replay
from partlab.experiments.reports.picture import Picture
from partlab.experiments.results import Input, Optimum, Result
from partlab.experiments.runs import duel
from partlab.experiments.scaffold import new
from partlab.experiments.solving import GameValue, solve
from partlab.experiments.studies import Study, plot, report, reproduce, sweep
from partlab.game.board import BlindView, Board, BoardView
from partlab.game.checker import Verification, verify
from partlab.game.errors import DoesNotPack, InputError, OutOfRange, PartlabError, RuleBroken
from partlab.game.piece import Piece
from partlab.game.players import Algorithm, oblivious
from partlab.game.trace import Opt, Trace
from partlab.game.version import __version__

__all__ = [
    "Algorithm",
    "Attack",
    "BlindView",
    "Board",
    "BoardView",
    "Claim",
    "DoesNotPack",
    "FuzzResult",
    "GameValue",
    "Input",
    "InputError",
    "Opt",
    "Optimum",
    "OutOfRange",
    "PartlabError",
    "Picture",
    "Piece",
    "Plugin",
    "Result",
    "RuleBroken",
    "Study",
    "Trace",
    "Verification",
    "__version__",
    "assert_legal",
    "attack",
    "duel",
    "fuzz",
    "fuzz_adversary",
    "make_room",
    "new",
    "oblivious",
    "optimum",
    "plot",
    "plugins",
    "replay",
    "report",
    "reproduce",
    "solve",
    "sweep",
    "verify",
]
