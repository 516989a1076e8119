"""The plug-in interface for algorithms of the general model."""

from random import Random

from ..players import AnyAlgorithm
from .board import GeneralBoard, GeneralView


class GeneralAlgorithm(AnyAlgorithm):
    """An online algorithm for the general model. Options become arguments of the constructor."""

    def start(self, board: GeneralBoard, rng: Random) -> None:
        """Called once, before the first request. `rng` is its only source of chance."""
        super().start(board, rng)

    def serve(self, board: GeneralBoard, u: int, v: int) -> None:
        """Called for every request, remote or not. Leave no server above `board.capacity`."""
        raise NotImplementedError(f"{type(self).__name__} must define serve(board, u, v)")

    def invariant(self, board: GeneralView) -> bool | None:
        """The fuzzer calls this after each step. Return False, or fail an assertion, to object."""
        return None
