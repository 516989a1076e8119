"""Write the certificates in adversary/certificates/ again. Arguments such as 2,4,5 choose sizes."""

import gzip
import json
import sys
from fractions import Fraction
from pathlib import Path

import partlab

FOLDER = Path(__file__).parent.parent / "adversary" / "certificates"
RANDOMIZED = [(2, 2, 2), (2, 3, 3), (2, 3, 4), (2, 4, 4), (2, 4, 5), (2, 5, 5), (2, 5, 6)]
RANDOMIZED += [(3, 2, 2), (3, 2, 3), (3, 3, 3), (3, 3, 4), (4, 2, 2)]
DETERMINISTIC = [*RANDOMIZED, (2, 6, 7), (2, 7, 8), (3, 4, 4), (3, 4, 5), (2, 8, 9), (3, 5, 6)]
DETERMINISTIC += [(2, 9, 10), (2, 10, 11)]


def write(servers, k, capacity, randomized):
    kind = "randomized" if randomized else "deterministic"
    path = FOLDER / f"{kind}-{servers}-{k}-{capacity}.jsonl.gz"
    options = {"epsilon": Fraction(capacity - k, k), "randomized": randomized, "time_limit": 3600}
    found = partlab.solve(servers, k, certificate=path, **options)
    header, rest = gzip.decompress(path.read_bytes()).split(b"\n", 1)
    header = json.dumps(json.loads(header) | {"upper": str(found.upper)}).encode()
    path.write_bytes(gzip.compress(header + b"\n" + rest, mtime=0))
    if partlab.verify(path).value != found.lower:
        sys.exit(f"{path} is rejected")
    print(f"{path.name}: {found}, {path.stat().st_size:,} bytes", flush=True)


chosen = [tuple(map(int, argument.split(","))) for argument in sys.argv[1:]]
for randomized, sizes in (True, RANDOMIZED), (False, DETERMINISTIC):
    for size in sizes:
        if size in (chosen or sizes):
            write(*size, randomized)
