"""The edges of a graph that the algorithm's placement cuts, kept up to date from its moves."""

from collections import defaultdict

from ...game.general.board import GeneralView
from ...game.players import Edge


class CutEdges:
    """A graph that is being watched. The work depends on the moves, and not on its size."""

    def __init__(self, board: GeneralView) -> None:
        self._board = board
        self._at: defaultdict[int, list[Edge]] = defaultdict(list)
        self._suspects: dict[Edge, None] = {}  # all cut edges, and some that no longer are

    def add(self, edge: Edge) -> None:
        for vertex in edge:
            self._at[vertex].append(edge)
        self._suspects[edge] = None

    def latest(self) -> Edge | None:
        """The cut edge that was last to come under suspicion. Call it after every request."""
        board, suspects = self._board, self._suspects
        for vertex in sorted(move.vertex for move in board.last_moves):
            suspects.update(dict.fromkeys(self._at.get(vertex, ())))
        while suspects:
            edge, _ = suspects.popitem()
            if board.server(edge[0]) != board.server(edge[1]):
                suspects[edge] = None
                return edge
        return None
