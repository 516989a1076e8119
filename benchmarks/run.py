"""Time, as ratios to a baseline in the same run, and peak memory (Linux)."""

import os
import statistics
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

REPEATS = 3
TARGETS = {"greedy": 50, "ilp-deterministic": 78, "ilp-randomized": 88}
FOLDER = tempfile.TemporaryDirectory()
SORTED = "planted,away=0.05,shape=sorted"
WRITE_EDGES = """
import sys, partlab
adversary, servers, k, path = sys.argv[1:]
edges = partlab.duel("greedy", adversary, int(servers), int(k)).trace.edges()
open(path, "w").writelines(f"{u} {v}\\n" for u, v in edges)
"""


@cache
def edge_file(adversary, servers, k):
    # In a child, because a process starts out with the peak memory of the one that forked it.
    path = str(Path(FOLDER.name) / f"{edge_file.cache_info().misses}.txt")
    command = [sys.executable, "-c", WRITE_EDGES, adversary, str(servers), str(k), path]
    subprocess.run(command, check=True)
    return path


def replay(algorithm, adversary, servers, k):
    path = edge_file(adversary, servers, k)
    return "-m", "partlab", "replay", algorithm, path, "--strict", f"-l{servers}", f"-k{k}"


def duel(algorithm, adversary, servers, k):
    return "-m", "partlab", "duel", algorithm, adversary, f"-l{servers}", f"-k{k}"


def measure(arguments):
    """Processor seconds and peak bytes of a whole process."""
    child = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"failed: {' '.join(arguments)}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024


def report(name, value, target, detail):
    verdict = "" if target is None else f"target {target} {'met' if value <= target else 'MISSED'}"
    print(f"{name:<66} {value:7.2f}  {verdict:<17} {detail}", flush=True)


def against_union_find(command, algorithm, game, target=None):
    script = Path(__file__).with_name("union_find.py")
    printed = subprocess.check_output([sys.executable, script, command, algorithm, *map(str, game)])
    ours, base = map(float, printed.split())
    name = f"{command} {algorithm} on {game[0]} / union-find"
    report(name, ours / base, target, f"{ours:.2f} s / {base:.3f} s")


def time_ratio(name, command, baseline, target):
    # Alternating, so that a change in the machine's speed reaches both.
    runs = [(measure(command)[0], measure(baseline)[0]) for _ in range(REPEATS)]
    ours, base = (statistics.median(column) for column in zip(*runs, strict=True))
    report(name, ours / base, target, f"{ours:.2f} s / {base:.2f} s")


def bytes_per_vertex(name, command, vertices, target):
    peak = measure(command)[1]
    report(name, peak / vertices, target, f"{peak / 2**20:.0f} MiB, the interpreter included")


def main():
    file = SORTED, 16, 16384
    for algorithm, target in TARGETS.items():
        against_union_find("duel", algorithm, ("doubling", 64, 4096), target)
        against_union_find("duel", algorithm, ("planted,away=1", 128, 1024))
        against_union_find("replay", algorithm, file)
    bytes_per_vertex("replay greedy, bytes a vertex", replay("greedy", *file), 16 * 16384, 500)
    for algorithm in "ilp-deterministic", "ilp-randomized":
        peak = measure(duel(algorithm, "doubling", 16, 65536))[1]
        report(f"{algorithm} against doubling at 2^20 vertices, GB", peak / 10**9, 2, "")
    for algorithm, target in ("homing", 3), ("homing-randomized", 3), ("plurality", 5):
        games = [(replay, file), (duel, ("doubling", 64, 1024))]
        for play, game in *games, (duel, ("planted,away=1", 128, 1024)):
            name = f"{algorithm} / greedy, on {game[0]}"
            time_ratio(name, play(algorithm, *game), play("greedy", *game), target)
    large, small = (replay("greedy", SORTED, 16, k) for k in (40960, 4096))
    time_ratio("replay greedy, 10 times k", large, small, 13)
    large, small = (duel("greedy", "doubling", servers, 4096) for servers in (160, 16))
    time_ratio("greedy against doubling, 10 times ℓ", large, small, 13)
    # At ε = 1/8 doubling needs k near a power of two, so here the slack stays 512 instead.
    large = (*duel("greedy", "doubling", 16, 40960), "--epsilon", "1/80")
    time_ratio("greedy against doubling, 10 times k", large, small, 13)


if __name__ == "__main__":
    main()
