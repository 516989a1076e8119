from collections.abc import Generator
from random import Random

from ...game.errors import OutOfRange
from ...game.general.board import GeneralView
from ...game.general.rules import GeneralRules
from ...game.players import Edge, Traits
from ...opt.general.value.sizes import check_playable, is_trivial


@Traits(magnifiable=False)
def optimal(
    board: GeneralView, rng: Random, large: bool = False
) -> Generator[Edge, None, dict[str, str]]:
    """The best adversary. In a long game it forces the game's value from every algorithm.

    Adaptive, and for tiny sizes only. `large` allows all that `solve` does without a graph, which
    may take long.
    """
    from ...opt.general.value.players import Follower

    rules = GeneralRules(board.servers, board.k, board.epsilon, board.alpha, board.order)
    if is_trivial(rules):
        raise OutOfRange(
            "optimal-adversary has nothing to force if k = 1, or if one server can hold all "
            "vertices; try -l 2 -k 2 --epsilon 0"
        )
    check_playable(rules, large)
    follower = Follower(rules, of_algorithm=False)
    for _ in range(board.requests):
        yield follower.request([board.server(vertex) for vertex in range(rules.vertices)])
    return {"value": str(follower.value)}
