"""An adversarial lower-bound lab for online graph partitioning.

The names in `__all__` are the public interface (docs/python.md). Submodules are internal.
"""

from .adversary.kit import Kit
from .algorithms.room import make_room
from .checker.records import Verification
from .experiments.attacks.attack import attack
from .experiments.attacks.result import Attack
from .experiments.claims.claim import Claim
from .experiments.figures.picture import Picture
from .experiments.figures.plot import plot
from .experiments.fuzzing.findings import FuzzResult
from .experiments.fuzzing.fuzz import assert_legal, fuzz, fuzz_adversary
from .experiments.means import Mean, expected_ratio
from .experiments.proofs.prove import prove
from .experiments.proofs.result import Proof
from .experiments.reproduction import reproduce
from .experiments.scores.result import Scores
from .experiments.scores.score import score
from .experiments.solving import GameValue, solve
from .experiments.story.story import Story, show
from .experiments.study import Study, report, sweep
from .game.board import BlindView, Board, BoardView
from .game.breach import RuleBroken
from .game.errors import DoesNotPack, InputError, OutOfRange, PartlabError
from .game.piece import Piece
from .game.players import Algorithm, oblivious
from .game.trace import Opt, Trace
from .game.version import __version__
from .play.duel import duel
from .play.plugins.registry import Plugin, plugins
from .play.plugins.scaffold import new
from .play.replay import optimum, replay
from .play.results import Input, Optimum, Result
from .play.verify import verify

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
    "Kit",
    "Mean",
    "Opt",
    "Optimum",
    "OutOfRange",
    "PartlabError",
    "Picture",
    "Piece",
    "Plugin",
    "Proof",
    "Result",
    "RuleBroken",
    "Scores",
    "Story",
    "Study",
    "Trace",
    "Verification",
    "__version__",
    "assert_legal",
    "attack",
    "duel",
    "expected_ratio",
    "fuzz",
    "fuzz_adversary",
    "make_room",
    "new",
    "oblivious",
    "optimum",
    "plot",
    "plugins",
    "prove",
    "replay",
    "report",
    "reproduce",
    "score",
    "show",
    "solve",
    "sweep",
    "verify",
]
