"""OPT on unfinished games, where packing is tight. Each game is a line, and a summary follows."""

import argparse
import json
import math
import os
import sys
import tempfile
import time
from itertools import pairwise, product
from pathlib import Path
from random import Random
from types import SimpleNamespace

import partlab
from partlab.opt import guard, highs
from partlab.support import budget

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from plain_model import plain_opt


def planted(servers, k, options):
    def make(seed):
        game = partlab.duel("greedy", f"planted,{options}", servers, k, seed=seed, time_limit=0)
        return servers, k, list(game.trace.edges())

    return make


def triplets(seed):
    """After Falkenauer: three pieces fill each server exactly. Their vertices are scattered."""
    rng, servers, k = Random(seed), 20, 1000
    vertices = rng.sample(range(servers * k), servers * k)
    edges = []
    for _ in range(servers):
        first = rng.randint(380, 490)
        second = rng.randint(250, (k - first) // 2)
        for size in first, second, k - first - second:
            edges += pairwise(vertices.pop() for _ in range(size))
    return servers, k, edges


HARD = {
    "scattered-98": planted(32, 256, "away=1,shape=path,stop=0.98"),
    "sorted-99": planted(16, 4096, "away=0.1,shape=sorted,stop=0.99"),
    "scattered-70": planted(64, 128, "away=1,shape=path,stop=0.7"),
    "triplets": triplets,
}
PLAIN = {
    f"{shape}-{servers}-{stop}": planted(servers, 256, f"away={away},shape={shape},stop=0.{stop}")
    for (away, shape), servers, stop in product(
        ((1, "path"), (0.3, "tree"), (0.1, "sorted")), (8, 16, 32), (90, 97, 99)
    )
}


def count_only_processor_time():
    """HiGHS has its own clock, so it gets no limit and is stopped from outside."""
    milp = highs.milp

    def unlimited(*arguments, options, **more):
        return milp(*arguments, options=options | {"time_limit": math.inf}, **more)

    highs.milp, guard._GRACE_SECONDS = unlimited, 10
    budget.time = SimpleNamespace(monotonic=time.process_time)


def timed(function, *arguments, **options):
    began = clock()
    return function(*arguments, **options), clock() - began


def hard(servers, k, edges):
    """Like the other suites, it gives whether OPT is proven, and the gap."""
    solved, seconds = timed(partlab.optimum, edges, servers, k, strict=True)
    gap = 1 - solved.lower / solved.upper if solved.upper else 1
    print(f"{solved.lower} to {solved.upper}, gap {gap:.2%}, {seconds:.1f} s", flush=True)
    return solved.exact, gap


def proof(servers, k, edges):
    result = partlab.replay("greedy", edges, servers, k, strict=True)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "game.jsonl")
        _, writing = timed(result.trace.write, path)
        found, checking = timed(partlab.verify, path)
        text = path.read_text()
    assert found.valid, found.problem
    opt, carried = result.opt, json.loads(text.splitlines()[-1])["opt"]["proof"]
    lower = carried.get("lower", opt.lower)
    print(
        f"{opt.lower} to {opt.upper}; {carried['by']} prove {lower}, in "
        f"{len(json.dumps(carried)) // 1000} of {len(text) // 1000} kB; "
        f"written in {writing:.1f} s, verified in {checking:.1f} s",
        flush=True,
    )
    return lower == opt.upper, 1 - lower / opt.upper if opt.upper else 1


def plain(servers, k, edges):
    """Only for games that the plain model proves within 15 s on the wall clock."""
    (lower, upper), seconds = timed(plain_opt, servers, k, edges, 15)
    if lower != upper:
        print(f"not proven by the plain model in {seconds:.1f} s", flush=True)
        return None
    opt, own = timed(partlab.optimum, edges, servers, k, strict=True)
    assert opt.lower <= upper <= opt.upper, f"the plain model gives {upper}, against {opt}"
    print(f"{opt.lower} to {opt.upper}, {own:.1f} s against {seconds:.1f} s", flush=True)
    return opt.exact, 1 - opt.lower / opt.upper if opt.upper else 0


SUITES = {"hard": (hard, HARD), "proofs": (proof, HARD), "plain": (plain, PLAIN)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", choices=SUITES)
    parser.add_argument("first_seed", type=int)
    parser.add_argument("count", type=int)
    parser.add_argument("--only", nargs="+", default=[""], help="parts of the families' names")
    parser.add_argument("--cpu", action="store_true", help="for a machine that is busy")
    given = parser.parse_args()
    clock = time.process_time if given.cpu else time.perf_counter
    if given.cpu:
        count_only_processor_time()
    measure, families = SUITES[given.suite]
    names = [name for name in families if any(part in name for part in given.only)]
    results = []
    for name, seed in product(names, range(given.first_seed, given.first_seed + given.count)):
        print(f"{name:<14} seed {seed}: ", end="")
        results += filter(None, [measure(*families[name](seed))])
    print(
        f"proven {sum(exact for exact, _ in results)} of {len(results)}, largest gap "
        f"{max((gap for _, gap in results), default=0):.2%}, load {os.getloadavg()[2]:.1f}"
    )
