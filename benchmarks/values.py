"""The table of docs/solving.md. Arguments such as 2,4,5 choose rows."""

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


def row(servers, k, capacity):
    sizes = {"servers": servers, "k": k, "epsilon": Fraction(capacity - k, k)}
    with tempfile.NamedTemporaryFile() as file:
        found = partlab.solve(**sizes, certificate=file.name, time_limit=300)
        if partlab.verify(file.name).value != found.lower:
            sys.exit(f"the certificate for {sizes} is rejected")
    cells = [servers, k, capacity, found.value or f"{found.lower} to {found.upper}"]
    budget = 50_000 if servers * k <= 6 or k == 2 else 500
    for algorithm in ALGORITHMS:
        worst = partlab.attack(algorithm, **sizes, budget=budget)
        cells.append(f"{'' if worst.ratio_is == 'exact' else '≥ '}{worst.ratio}")
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


for size in [tuple(map(int, a.split(","))) for a in sys.argv[1:]] or SIZES:
    row(*size)
