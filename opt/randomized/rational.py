"""Solutions in fractions, made from solutions in floats. They are checked elsewhere."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from heapq import heapify, heappop, heappush

from ...support.budget import Budget

Equation = Mapping[int, int]
"""Coefficients by variable, of a sum that is 0."""


def rounded(value: float) -> Fraction:
    return Fraction(round(value * 2**24), 2**24)


def solution_near(
    equations: Iterable[Equation], guess: Mapping[int, float], budget: Budget
) -> dict[int, Fraction]:
    """Solve by sparse elimination. Variables outside `guess` are 0, and free ones are rounded."""
    rows = [{v: Fraction(c) for v, c in row.items() if c and v in guess} for row in equations]
    rows_of = defaultdict(set)
    for index, row in enumerate(rows):
        for variable in row:
            rows_of[variable].add(index)
    queue = [(len(row), index) for index, row in enumerate(rows)]
    heapify(queue)
    solved = []
    while queue:
        length, index = heappop(queue)
        if not length or length != len(row := rows[index]):
            continue
        budget.spend(length)
        rows[index] = {}
        for variable in row:
            rows_of[variable].remove(index)
        pivot = min(row, key=lambda variable: len(rows_of[variable]))
        divisor = -row.pop(pivot)
        terms = {variable: c / divisor for variable, c in row.items()}
        solved.append((pivot, terms))
        for other in rows_of.pop(pivot):
            factor = rows[other].pop(pivot)
            for variable, c in terms.items():
                if total := rows[other].pop(variable, 0) + factor * c:
                    rows[other][variable] = total
                    rows_of[variable].add(other)
                else:
                    rows_of[variable].remove(other)
            heappush(queue, (len(rows[other]), other))
    values = {variable: rounded(value) for variable, value in guess.items()}
    for pivot, terms in reversed(solved):
        values[pivot] = sum((c * values[variable] for variable, c in terms.items()), Fraction(0))
    return values
