from collections.abc import Generator
from random import Random

from ..game.board import BoardView
from ..game.players import Edge, Traits
from ..opt.minimax.graph import GraphNode
from ..opt.minimax.value import check_playable, solved


@Traits(magnifiable=False)
def optimal(
    board: BoardView, rng: Random, large: bool = False
) -> Generator[Edge, None, dict[str, str]]:
    """The best adversary, found by minimax. It forces the game's value from every algorithm.

    Adaptive, and for tiny sizes only. `large` allows all that `solve` does, which may take minutes.
    """
    check_playable(board.servers, board.k, large)
    positions, (value, _, search, _) = solved(board.servers, board.k, board.capacity)
    while search is not None:  # there is none if the value is 1
        node = GraphNode(positions, positions.on_board(board))
        if board.cost >= search.stop_cost(node):
            break
        option = search.winning_option(node, board.cost)
        assert option is not None
        first, second = (
            [p.vertex for p in board.pieces(server) if positions.type_of(p.colors.items()) == type]
            for server, type in option.merge
        )
        yield first[0], second[-1]
    return {"value": str(value)}
