"""Time and memory in the general model, on drifting traffic among 30,000 vertices (Linux)."""

import statistics
import subprocess
import sys
import time
from pathlib import Path

from run import FOLDER, REPEATS, measure, report

import partlab

SERVERS, K, ALPHA = 1000, 30, 6
TARGETS = {"stay": 15, "crep": 100, "affinity": 100}
WRITE_REQUESTS = f"""
import sys, partlab
game = partlab.duel(
    "stay", "drift", {SERVERS}, {K}, alpha={ALPHA}, requests=int(sys.argv[1]), time_limit=0
)
open(sys.argv[2], "w").writelines(f"{{u}} {{v}}\\n" for u, v in game.trace.edges())
"""


def traffic(count):
    path = str(Path(FOLDER.name) / f"{count}.txt")
    subprocess.run([sys.executable, "-c", WRITE_REQUESTS, str(count), path], check=True)
    return path


def bare_loop(requests):
    where, remote, began = [v // K for v in range(SERVERS * K)], 0, time.process_time()
    for u, v in requests:
        if where[u] != where[v]:
            remote += 1
    return time.process_time() - began


def game_alone(algorithm, requests):
    """The referee and the algorithm, up to where the search for OPT begins."""
    began = {}
    partlab.duel(
        algorithm,
        lambda *_: requests,
        SERVERS,
        K,
        epsilon="11/10",
        alpha=ALPHA,
        time_limit=0,
        progress=lambda stage, *_: began.setdefault(stage, time.process_time()),
    )
    return began["solving OPT"] - began["playing"]


def main():
    # First, because a child starts out with the peak memory of the process that forked it.
    paths = {count: traffic(count) for count in (10**6, 10**7)}
    sizes = f"-l{SERVERS}", f"-k{K}", f"--alpha={ALPHA}"
    for algorithm in "stay", "affinity":
        small, large = (
            measure(("-m", "partlab", "replay", algorithm, path, *sizes)) for path in paths.values()
        )
        times = f"{large[0]:.0f} s / {small[0]:.0f} s"
        report(f"replay {algorithm}, 10 times the requests", large[0] / small[0], 13, times)
        peak = f"{large[1] / 2**20:.0f} MiB in all at 10^7"
        more = (large[1] - small[1]) / (9 * 10**6)
        report(f"replay {algorithm}, bytes for each further request", more, 50, peak)

    lines = Path(paths[10**6]).read_text().splitlines()
    requests = [(int(u), int(v)) for u, v in map(str.split, lines)]
    for algorithm, target in TARGETS.items():
        runs = [(game_alone(algorithm, requests), bare_loop(requests)) for _ in range(REPEATS)]
        ours, base = (statistics.median(column) for column in zip(*runs, strict=True))
        report(f"{algorithm} / bare loop", ours / base, target, f"{ours:.2f} s / {base:.3f} s")


if __name__ == "__main__":
    main()
