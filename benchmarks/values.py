"""The table of docs/solving.md. Arguments such as 2,4,5 choose rows.

With --randomized, only that column is made.
"""

import sys
import tempfile
from fractions import Fraction

import partlab

ALGORITHMS = ["greedy", "cheapest", "nearest-initial", "majority-vote", "ilp-deterministic"]
SIZES = [(2, 2, 2), (2, 3, 3), (2, 3, 4), (3, 2, 2), (3, 2, 3), (4, 2, 2), (2, 4, 4)]
SIZES += [(2, k, k + 1) for k in range(4, 11)] + [
    (3, 3, 3),
    (3, 3, 4),
    (3, 4, 4),
    (3, 4, 5),
    (3, 5, 6),
]


def value(sizes, randomized):
    seconds = 120 if randomized else 300
    with tempfile.NamedTemporaryFile() as file:
        try:
            found = partlab.solve(
                **sizes, randomized=randomized, certificate=file.name, time_limit=seconds
            )
        except partlab.OutOfRange:
            return ""
        if partlab.verify(file.name).value != found.lower:
            sys.exit(f"the certificate for {sizes} is rejected")
    return f"**{found.value}**" if found.value else f"{found.lower} to {found.upper}"


def row(servers, k, capacity, only_randomized):
    sizes = {"servers": servers, "k": k, "epsilon": Fraction(capacity - k, k)}
    cells = [servers, k, capacity, value(sizes, randomized=True)]
    if not only_randomized:
        cells.append(value(sizes, randomized=False))
        budget = 50_000 if servers * k <= 6 or k == 2 else 500
        for algorithm in ALGORITHMS:
            worst = partlab.attack(algorithm, **sizes, budget=budget)
            cells.append(f"{'' if worst.ratio_is == 'exact' else '≥ '}{worst.ratio}")
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


chosen = [tuple(map(int, a.split(","))) for a in sys.argv[1:] if a != "--randomized"]
for size in chosen or sorted(SIZES):
    row(*size, only_randomized="--randomized" in sys.argv)
