"""Online algorithms. `BUILT_IN` feeds the command line, `list` and the tests."""

from partlab.algorithms.cheapest import Cheapest
from partlab.algorithms.greedy import Greedy
from partlab.game.players import Algorithm

BUILT_IN: dict[str, type[Algorithm]] = {
    "greedy": Greedy,
    "cheapest": Cheapest,
}
