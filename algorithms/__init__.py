"""Online algorithms: one to a file, the paper's in ilp/, and the evictions that they share.

`BUILT_IN` feeds the command line, `list` and the tests.
"""

from ..game.players import Algorithm
from .cheapest import Cheapest
from .greedy import Greedy
from .homing import Homing, HomingRandomized
from .ilp.algorithm import IlpDeterministic, IlpRandomized
from .majority_vote import MajorityVote
from .nearest_initial import NearestInitial
from .optimal import Optimal
from .plurality import Plurality

BUILT_IN: dict[str, type[Algorithm]] = {
    "ilp-deterministic": IlpDeterministic,
    "ilp-randomized": IlpRandomized,
    "greedy": Greedy,
    "cheapest": Cheapest,
    "nearest-initial": NearestInitial,
    "majority-vote": MajorityVote,
    "homing": Homing,
    "homing-randomized": HomingRandomized,
    "plurality": Plurality,
    "optimal-algorithm": Optimal,
}
