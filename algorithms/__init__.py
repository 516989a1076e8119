"""Online algorithms. `BUILT_IN` feeds the command line, `list` and the tests."""

from partlab.algorithms.cheapest import Cheapest
from partlab.algorithms.greedy import Greedy
from partlab.algorithms.ilp.algorithm import IlpDeterministic, IlpRandomized
from partlab.algorithms.nearest_initial import MajorityVote, NearestInitial
from partlab.algorithms.optimal import Optimal
from partlab.game.players import Algorithm

BUILT_IN: dict[str, type[Algorithm]] = {
    "ilp-deterministic": IlpDeterministic,
    "ilp-randomized": IlpRandomized,
    "greedy": Greedy,
    "cheapest": Cheapest,
    "nearest-initial": NearestInitial,
    "majority-vote": MajorityVote,
    "optimal-algorithm": Optimal,
}
