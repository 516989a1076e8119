"""An adversarial lower-bound lab for online graph partitioning.

The names in `__all__` are the public interface, and these docstrings are its reference. Submodules
are internal. Arguments mean the same as the command's options of the same names, and also:

- An `algorithm` is a spec such as "greedy" or "mine.py:Follow", a class, or an instance. An
  `adversary` is a spec or a generator function.
- `servers` is ℓ. `epsilon` is text such as "1/8", a Fraction, or a float, which counts as the
  simple fraction that gives it.
- `alpha` selects the general model, in the `order` "pay-first" or "move-first".
- `time_limit` is in seconds. `trace`, `certificate`, `out` and the like name a file to write.
- `progress` is called now and then as progress(stage, done, total), where `total` may be None.
"""

from .adversary.kit import Kit
from .algorithms.repack import repack
from .algorithms.room import make_room
from .checker.records import Verification
from .experiments.claims.claim import Claim
from .experiments.measure.means import Mean, expected_ratio
from .experiments.proofs.bounds import Bounds, bounds
from .experiments.proofs.prove import prove
from .experiments.proofs.result import Proof
from .experiments.proofs.solve import solve
from .experiments.proofs.values import GameValue
from .experiments.reports.curves import Curves, curve
from .experiments.reports.reproduce import reproduce
from .experiments.reports.study import Study, report, sweep
from .experiments.search.attacks.attack import attack
from .experiments.search.attacks.result import Attack
from .experiments.search.fuzzing.findings import FuzzResult
from .experiments.search.fuzzing.fuzz import assert_legal, fuzz, fuzz_adversary
from .experiments.search.scores.result import Scores
from .experiments.search.scores.score import score
from .game.board import BlindView, Board, BoardView
from .game.breach import RuleBroken
from .game.errors import DoesNotPack, OutOfRange
from .game.general.board import GeneralBlindView, GeneralBoard, GeneralView
from .game.general.players import GeneralAlgorithm
from .game.piece import Piece
from .game.players import Algorithm, oblivious
from .game.trace import Opt, Trace
from .play.comparison import Comparison
from .play.duel import duel
from .play.inputs import Input
from .play.listing import Plugin, plugins
from .play.optima import Optimum
from .play.plugins.options import with_options
from .play.plugins.scaffold import new
from .play.replay import optimum, replay
from .play.results import Result
from .play.show.picture import Picture
from .play.show.plot import plot
from .play.show.story import Story, show
from .play.verify import verify
from .support.errors import InputError, PartlabError
from .support.version import __version__

__all__ = [
    "Algorithm",
    "Attack",
    "BlindView",
    "Board",
    "BoardView",
    "Bounds",
    "Claim",
    "Comparison",
    "Curves",
    "DoesNotPack",
    "FuzzResult",
    "GameValue",
    "GeneralAlgorithm",
    "GeneralBlindView",
    "GeneralBoard",
    "GeneralView",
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
    "bounds",
    "curve",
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
    "repack",
    "replay",
    "report",
    "reproduce",
    "score",
    "show",
    "solve",
    "sweep",
    "verify",
    "with_options",
]
