"""The table of values in docs/figures.md. Arguments such as 2,4,5 choose rows."""

import sys
import tempfile
from fractions import Fraction

import partlab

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


chosen = [tuple(map(int, argument.split(","))) for argument in sys.argv[1:]]
for servers, k, capacity in chosen or sorted(SIZES):
    sizes = {"servers": servers, "k": k, "epsilon": Fraction(capacity - k, k)}
    cells = [servers, k, capacity, value(sizes, randomized=True), value(sizes, randomized=False)]
    print(f"| {' | '.join(map(str, cells))} |", flush=True)
