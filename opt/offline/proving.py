"""The proof of OPT's lower bound that a trace carries (docs/opt.md)."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ..budget import Budget
from .problem import Problem, Proof
from .rates import best_rates, proof_by_rates


@dataclass(frozen=True)
class Prover:
    """Called when a trace is written, so that all other games pay nothing for a proof.

    `vertices` has one vertex of each piece, by kind. `found` is what the search left behind.
    """

    problem: Problem = field(repr=False)
    vertices: Sequence[Sequence[int]] = field(repr=False)
    lower: int
    found: Proof | None = field(repr=False)

    def __call__(self) -> dict[str, Any]:
        proof = self._best()
        short = {"lower": proof.lower} if proof.lower < self.lower else {}
        return {"by": proof.by, **short, **proof.numbers}

    def _best(self) -> Proof:
        problem = self.problem
        if problem.minority >= self.lower:
            return Proof(problem.minority, "counting", {})
        if self.found:
            return self.found
        if problem.full:
            from .matching import match_in_rounds

            potentials = match_in_rounds(problem.gains(), Budget())[1]
            return proof_by_rates(problem, potentials, 2 * problem.capacity)
        return best_rates(problem, Budget())
