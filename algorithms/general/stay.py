from ...game.general.board import GeneralBoard
from ...game.general.players import GeneralAlgorithm


class Stay(GeneralAlgorithm):
    """Never move, and pay for every remote request.

    Legal at every size. Its ratio has no bound, and savings are measured against it.
    """

    deterministic = True

    def serve(self, board: GeneralBoard, u: int, v: int) -> None:
        pass
