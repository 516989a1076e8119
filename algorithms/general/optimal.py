from random import Random

from ...game.general.board import GeneralBoard
from ...game.general.players import GeneralAlgorithm
from ...game.general.rules import GeneralRules
from ...opt.general.value.sizes import check_playable, is_trivial


class GeneralOptimal(GeneralAlgorithm):
    """The best deterministic algorithm. It pays at most the value times OPT, plus a constant.

    For tiny sizes only. `large` allows all that `solve` does without a graph, which may take long.
    """

    deterministic = True

    def __init__(self, large: bool = False) -> None:
        self._large = large

    def start(self, board: GeneralBoard, rng: Random) -> None:
        from ...opt.general.value.players import Follower

        rules = GeneralRules(board.servers, board.k, board.epsilon, board.alpha, board.order)
        self._vertices, self._follower = range(rules.vertices), None
        if not is_trivial(rules):
            check_playable(rules, self._large)
            self._follower = Follower(rules, of_algorithm=True)

    def serve(self, board: GeneralBoard, u: int, v: int) -> None:
        if board.server(u) == board.server(v):
            return
        if self._follower:
            servers = [board.server(vertex) for vertex in self._vertices]
            for vertex, server in enumerate(self._follower.reply(servers, u, v)):
                board.move(vertex, server)
        elif board.capacity >= len(self._vertices):
            for vertex in self._vertices:
                board.move(vertex, 0)
