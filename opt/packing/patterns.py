"""Bin packing by the linear program over ways to fill one bin (Gilmore and Gomory)."""

from collections import Counter
from contextlib import suppress
from functools import partial

import numpy as np
from scipy.optimize import linprog

from ...support.budget import Budget, Undecided
from ..guard import guarded
from .completion import Bins, complete
from .knapsack import knapsack
from .subsets import Sizes

_SCALE = 2**30
_FINISH_WORK = 20_000
_BRANCHES = 3


class Patterns:
    def __init__(self, capacity: int, budget: Budget) -> None:
        self.capacity = capacity
        self.budget = budget
        self.pool: Bins = []

    def relax(self, left: Sizes, bins: int) -> list[tuple[float, Counter[int]]] | None:
        """A fractional packing, most used pattern first, or None if there is provably no packing.

        The proof does not rest on floats: it gives each size an integer weight such that the
        pieces weigh more than `bins` times the heaviest load that fits one bin.
        """
        sizes, counts = list(left), list(left.values())
        row = {size: index for index, size in enumerate(sizes)}
        columns = [Counter({size: min(left[size], self.capacity // size)}) for size in sizes]
        columns += [p for p in self.pool if all(left.get(s, 0) >= n for s, n in p.items())]
        while True:
            self.budget.spend(2000 + len(sizes) * len(columns) // 4)
            matrix = np.zeros((len(sizes), len(columns)))
            for index, pattern in enumerate(columns):
                for size, count in pattern.items():
                    matrix[row[size], index] = -count
            call = partial(linprog, np.ones(len(columns)), A_ub=matrix, b_ub=-np.array(counts))
            found = guarded(call, self.budget)
            if found.status != 0:
                raise Undecided
            if found.fun <= bins + 1e-7:
                break
            weights = [max(0, int(-dual * _SCALE)) for dual in found.ineqlin.marginals]
            heaviest, chosen = knapsack(sizes, counts, weights, self.capacity, self.budget)
            if sum(w * n for w, n in zip(weights, counts, strict=True)) > bins * heaviest:
                return None
            known = len(columns)
            # Each solve is dear, so go on to patterns among the pieces that this one leaves.
            rest = counts.copy()
            while heaviest > _SCALE + 1000 and len(columns) < known + bins:
                columns.append(Counter({sizes[item]: count for item, count in chosen.items()}))
                for item in chosen:
                    rest[item] = 0
                heaviest, chosen = knapsack(sizes, rest, weights, self.capacity, self.budget)
            if len(columns) == known:
                break
            self.pool += columns[known:]
        used = [
            (float(x), pattern) for x, pattern in zip(found.x, columns, strict=True) if x > 1e-6
        ]
        return sorted(used, key=lambda entry: -entry[0])

    def dive(self, left: Counter[int], bins: int, depth: int = 0) -> Bins | None:
        """Fix the most used patterns and solve again. None only means that this found nothing."""
        if bins < 0 or depth > 200:
            return None
        with suppress(Undecided):
            return complete(left, bins, self.capacity, self.budget.part(_FINISH_WORK))
        used = self.relax(left, bins) or []
        sure = [pattern for x, pattern in used for _ in range(int(x + 1e-6))]
        for fixed in ([sure] if len(sure) > 1 else []) + [[p] for _, p in used[:_BRANCHES]]:
            rest, filled = left, []
            for pattern in fixed:
                filled.append(pattern & rest)
                rest = rest - pattern
            others = self.dive(rest, bins - len(filled), depth + 1)
            if others is not None:
                return filled + others
        return None
