"""The proof of OPT's lower bound that a trace carries (docs/proofs/opt.md)."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from ...support.budget import Budget, Undecided
from .branches import Branch, best_branches, proven_by_nodes
from .problem import LowerProof, Problem, Solution
from .rates import best_rates, proof_by_rates

_WORK = 5 * 10**6


@dataclass(frozen=True)
class Prover:
    """A proof that is made only when a trace is written, so that other games pay nothing for it.

    `vertices` has one vertex of each piece, by kind. The search left `found` and `nodes` behind.
    """

    problem: Problem = field(repr=False)
    vertices: Sequence[Sequence[int]] = field(repr=False)
    lower: int
    found: LowerProof | None = field(repr=False, compare=False)
    nodes: Sequence[Branch] = field(repr=False, compare=False)

    def __call__(self) -> dict[str, Any]:
        proof = self._best()
        short = {"lower": proof.lower} if proof.lower < self.lower else {}
        return {"by": proof.by, **short, **proof.numbers}

    def _best(self) -> LowerProof:
        problem = self.problem
        if problem.minority >= self.lower:
            return LowerProof(problem.minority, "counting", {})
        if problem.full:
            from .matching import match_in_rounds

            if self.found:
                return self.found
            potentials = match_in_rounds(problem.gains(), Budget())[1]
            return proof_by_rates(problem, potentials, 2 * problem.capacity)
        rates = self.found or best_rates(problem, Budget())
        if rates.lower >= self.lower:
            return rates
        best = self._better(rates, self.nodes)
        # Nodes that reach the bound were cut for their size, and new ones would be too.
        if proven_by_nodes(self.nodes, problem.vertices) < self.lower:
            best = self._better(best, self._search(rates))
        return best

    def _better(self, proof: LowerProof, nodes: Sequence[Branch]) -> LowerProof:
        problem, pieces = self.problem, [vertex for kind in self.vertices for vertex in kind]
        found = best_branches(nodes, problem.servers, problem.capacity, self.lower, pieces)
        return (
            LowerProof(found[0], "prices", found[1]) if found and found[0] > proof.lower else proof
        )

    def _search(self, rates: LowerProof) -> Sequence[Branch]:
        """Prove again by the tree what another method has proved, for a fixed amount of work."""
        from .tight.items import Items, rates_of
        from .tight.solver import suits
        from .tight.tree import Tree

        if not suits(self.problem):
            return ()
        tree = Tree(Items(self.problem), rates_of(rates), Solution(0, self.lower, None))
        budget = Budget().part(work=_WORK)  # as a part, it is not charged to an algorithm
        with suppress(Undecided):
            tree.start(budget)
            while tree.lower < (tree.best.upper or 0):
                tree.step(budget)
        return tree.nodes
