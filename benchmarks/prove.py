"""How far `prove` reaches, with and without reuse. Times are processor time.

python benchmarks/prove.py [SECONDS]
"""

import sys
import tempfile
import time
from pathlib import Path

import partlab

CASES = [("tug", 2, 16), ("tug", 2, 512), ("doubling", 3, 8), ("doubling", 4, 8)]
CASES += [("doubling", 3, 16), ("doubling", 4, 16), ("doubling", 3, 32)]
limit = float(sys.argv[1]) if len(sys.argv) > 1 else 120

with tempfile.TemporaryDirectory() as folder:
    path = Path(folder) / "proof.jsonl"
    for name, servers, k in CASES:
        cells = [f"`{name}`", str(servers), str(k)]
        for reuse in False, True:
            began = time.process_time()
            proof = partlab.prove(name, servers, k, reuse=reuse, certificate=path, time_limit=limit)
            searched = time.process_time()
            assert partlab.verify(path).value == proof.lower
            times = f"{searched - began:.0f} s, {time.process_time() - searched:.0f} s"
            cells += [str(proof.value or f"{proof.lower} to {proof.upper}"), times]
        print(f"| {' | '.join(cells)} |", flush=True)
