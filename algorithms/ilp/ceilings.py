"""What the algorithms may have paid so far. Adjusting is not covered, so this gives no ratio.

Call a vertex an outsider if it lacks the commonest color of its present piece. Any earlier piece
holds at least as many outsiders as it had foreign vertices.

Mixed merges. Let a merge make P and cost x. If P is large and mixed, charge x/(f + 1) to each of
f + 1 outsiders in it. Their piece grows by x or more, so each pays at most k/(f + 1) in all.
Otherwise t > 1, and in P or one of its parts, Q, outsiders have a share of t/k or more: one of the
three is small and mixed, or the parts are monochromatic for different colors. Charge (k/t)·x/|Q|
to each. Their piece grows by a factor of 2^(x/|Q|) or more, so each pays at most (k/t)·log₂k.

Monochromatic merges cost something only for a server that was extraordinary. The sum of logarithms
in docs/proofs/ilp.md bounds that by k·log₂k/(2(1 − θ)), where θ is the largest foreign share.

Balancing pays each eviction from a budget, which only the other moves fill.

Lemma 2. Make extraordinary the servers to which OPT brings more than R − k vertices, and put each
free piece where OPT puts it. Any other server needs room only for its own k vertices and those
that OPT brings, and R is a multiple of d. So this solves the ILP, and (R − k + 1)·h ≤ OPT.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import log2

from ...opt.offline.nearest import nearest
from ...opt.offline.problem import Kind, Problem
from ...opt.packing.fit import PROMISE_WORK
from ...support.budget import Budget
from .schedule import BALANCING, SMALL_TO_LARGE, Schedule

_NODES = 20


class Ceilings:
    def __init__(self, schedule: Schedule) -> None:
        self.schedule, self.constants = schedule, schedule.volumes.constants
        self.step_one = {"mixed": 0, "monochromatic": 0}
        self.ever_extraordinary: set[int] = set()
        self.h_max = 0
        self.minimal = True  # Lemma 2 is about optimal solutions, which a bounded search may miss

    def after_edge(
        self, monochromatic: bool, pieces: Sequence[Counter[int]]
    ) -> Iterator[tuple[str, int, float]]:
        """Each ceiling's name, what it bounds, and its value. `pieces` holds each one's colors."""
        schedule, c, paid = self.schedule, self.constants, self.step_one
        k, t, f = c.k, c.t, c.f
        new = schedule.cost[SMALL_TO_LARGE] - sum(paid.values())
        paid["monochromatic" if monochromatic else "mixed"] += new
        self.ever_extraordinary |= schedule.extraordinary
        minority = k * schedule.board.servers - sum(map(max, map(Counter.values, pieces)))

        each = k / (f + 1) + (k / t * log2(k) if t > 1 else 0)
        yield "mixed merges", paid["mixed"], minority * each
        each = k * log2(k) / (2 * (1 - (max(t / k, f / t) if t > 1 else 0)))
        yield "monochromatic merges", paid["monochromatic"], len(self.ever_extraordinary) * each
        balancing = schedule.carried[BALANCING]
        yield "balancing", balancing, sum(schedule.carried.values()) - balancing

        if self.minimal and len(schedule.extraordinary) > self.h_max:
            self.h_max = len(schedule.extraordinary)
            least = (c.reservable - k + 1) * self.h_max
            # OPT is at least `minority`, and only a packing can show that it is too small.
            if least > minority and (packed := self._cost_of_a_packing(pieces)) is not None:
                yield "extraordinary servers (Lemma 2)", least, packed

    def _cost_of_a_packing(self, pieces: Sequence[Counter[int]]) -> int | None:
        alike = Counter(tuple(sorted(colors.items())) for colors in pieces)
        singles = [alike.pop(((color, 1),), 0) for color in range(self.schedule.board.servers)]
        kinds = [Kind(sum(n for _, n in c), dict(c), count) for c, count in sorted(alike.items())]
        problem = Problem(self.constants.k, kinds, singles)
        return nearest(problem, Budget(PROMISE_WORK), _NODES).upper
