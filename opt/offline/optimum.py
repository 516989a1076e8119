"""OPT: the fewest moves from the initial placement to a packing of the pieces."""

from collections.abc import Iterable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass

from ...game.piece import Piece
from ...game.trace import Opt, with_proof
from ...support.budget import Budget
from ...support.interrupts import best_so_far_is_accepted, on_ctrl_c
from ...support.values import checked_seconds
from ..packing.fit import packs
from .nearest import nearest
from .problem import Kind, Problem
from .proving import Prover

DEFAULT_TIME_LIMIT = 30.0


@dataclass(frozen=True)
class Solver:
    """The referee's source of packings and of OPT, for ℓ servers of size k."""

    servers: int
    k: int
    time_limit: float = DEFAULT_TIME_LIMIT

    def __post_init__(self) -> None:
        checked_seconds(self.time_limit, zero=True)

    def packs(self, sizes: Mapping[int, int]) -> bool | None:
        return packs(sizes, self.servers, self.k)

    def optimum(self, pieces: Iterable[Piece]) -> Opt:
        singles: list[list[int]] = [[] for _ in range(self.servers)]
        groups: dict[tuple[tuple[int, int], ...], list[int]] = {}
        for piece in pieces:
            if piece.size == 1:
                singles[piece.vertex // self.k].append(piece.vertex)
            else:
                groups.setdefault(tuple(sorted(piece.colors.items())), []).append(piece.vertex)
        # Sorted, so that the answer depends on the pieces alone and not on who moved them.
        ordered = sorted(groups.items())
        kinds = [Kind(sum(n for _, n in colors), dict(colors), len(vs)) for colors, vs in ordered]
        problem = Problem(self.k, kinds, [len(own) for own in singles])

        budget = Budget(seconds=self.time_limit)
        with on_ctrl_c(budget.expire) if best_so_far_is_accepted() else nullcontext():
            lower, upper, plan, proof, nodes = nearest(problem, budget)
        members = [sorted(vertices) for _, vertices in ordered]
        prover = Prover(problem, members, lower, proof, nodes)
        if plan is None:
            return with_proof(Opt(lower, None, None), prover)
        placement: list[tuple[int, int]] = []
        for vertices, places in zip(members, plan, strict=True):
            placement += zip(vertices, places.elements(), strict=True)
        for own in singles:
            own.sort()
        for source, target, count in problem.spill(plan):
            placement += [(singles[source].pop(), target) for _ in range(count)]
        return with_proof(Opt(lower, upper, tuple(sorted(placement))), prover)
