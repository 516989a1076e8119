"""The nearest packing to a given placement. OPT measures from the initial one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from .branches import Branch


class Kind(NamedTuple):
    """`count` interchangeable pieces of two or more vertices.

    `stays[s]` of such a piece's vertices need not move if it is put on server s.
    """

    size: int
    stays: Mapping[int, int]
    count: int  # type: ignore[assignment]


Plan = list[Counter[int]]
"""For each kind: server → how many of its pieces go there."""


@dataclass(frozen=True)
class Problem:
    """The pieces to pack. Single vertices need no plan: each server keeps all its own that fit."""

    capacity: int
    kinds: Sequence[Kind]
    singles: Sequence[int]

    @property
    def servers(self) -> int:
        return len(self.singles)

    @cached_property
    def vertices(self) -> int:
        return sum(self.singles) + sum(kind.size * kind.count for kind in self.kinds)

    @cached_property
    def sizes(self) -> Counter[int]:
        sizes = Counter({1: sum(self.singles)})
        for kind in self.kinds:
            sizes[kind.size] += kind.count
        return sizes

    @cached_property
    def minority(self) -> int:
        """A lower bound: each piece moves all but the vertices of one server."""
        return sum((kind.size - max(kind.stays.values())) * kind.count for kind in self.kinds)

    @property
    def full(self) -> bool:
        """Whether every piece fills a server, which makes this an assignment problem."""
        return +self.sizes == {self.capacity: self.servers}

    def gains(self) -> list[Mapping[int, int]]:
        """`stays` for each piece."""
        return [kind.stays for kind in self.kinds for _ in range(kind.count)]

    def rooms(self, plan: Plan) -> list[int]:
        """What each server has left for single vertices."""
        rooms = [self.capacity] * self.servers
        for kind, places in zip(self.kinds, plan, strict=True):
            for server, count in places.items():
                rooms[server] -= kind.size * count
        return rooms

    def cost(self, plan: Plan) -> int | None:
        """The vertices that a plan moves, in integers, or None if it is not a packing."""
        rooms = self.rooms(plan)
        if min(rooms) < 0:
            return None
        kept = sum(map(min, rooms, self.singles))
        for kind, places in zip(self.kinds, plan, strict=True):
            if places.total() != kind.count or min(places.values()) < 0:
                return None
            kept += sum(kind.stays.get(server, 0) * count for server, count in places.items())
        return self.vertices - kept

    def spill(self, plan: Plan) -> list[tuple[int, int, int]]:
        """The single vertices that must move, as (from, to, how many)."""
        spare = [room - own for room, own in zip(self.rooms(plan), self.singles, strict=True)]
        takers = [server for server in reversed(range(self.servers)) if spare[server] > 0]
        moves = []
        for source in range(self.servers):
            while spare[source] < 0:
                count = min(-spare[source], spare[takers[-1]])
                moves.append((source, takers[-1], count))
                spare[source] += count
                spare[takers[-1]] -= count
                if not spare[takers[-1]]:
                    takers.pop()
        return moves


class LowerProof(NamedTuple):
    """A lower bound with the numbers by which `verify` can check it (docs/formats.md)."""

    lower: int
    by: str
    numbers: dict[str, Any]


class Solution(NamedTuple):
    """A proven lower bound, and the best plan found with its cost.

    `proof` and `nodes` are what the search left behind for a trace. They may fall short of `lower`.
    """

    lower: int
    upper: int | None
    plan: Plan | None
    proof: LowerProof | None = None
    nodes: Sequence[Branch] = ()

    @property
    def exact(self) -> bool:
        return self.lower == self.upper

    def improved(self, problem: Problem, plan: Plan | None, lower: int = 0) -> Solution:
        """Take in a plan, if it is a cheaper packing, and a bound, if no packing refutes it."""
        cost = None if plan is None else problem.cost(plan)
        best = self
        if cost is not None and (self.upper is None or cost < self.upper):
            stands = self.lower if self.lower <= cost else problem.minority
            best = self._replace(lower=stands, upper=cost, plan=plan)
        if lower > best.lower and (best.upper is None or lower <= best.upper):
            best = best._replace(lower=lower)
        return best

    def proved(self, proof: LowerProof) -> Solution:
        if self.proof and self.proof.lower >= proof.lower:
            return self
        return self._replace(lower=max(self.lower, proof.lower), proof=proof)
