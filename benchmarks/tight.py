"""OPT on unfinished games, against the plain integer program.

tight.py hard FIRST_SEED COUNT     four families on which packing is tight, 30 s each
tight.py easy FIRST_SEED COUNT     games that the plain model may prove within 15 s
"""

import sys
import time
from itertools import pairwise
from pathlib import Path
from random import Random

import partlab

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
    "scattered, 98%": planted(32, 256, "away=1,shape=path,stop=0.98"),
    "sorted, 99%": planted(16, 4096, "away=0.1,shape=sorted,stop=0.99"),
    "scattered, 70%": planted(64, 128, "away=1,shape=path,stop=0.7"),
    "triplets": triplets,
}
EASY = [
    planted(servers, k, f"away={away},shape={shape},stop={stop}")
    for servers, k in ((4, 64), (8, 128), (16, 256))
    for away, shape in ((0.05, "sorted"), (0.3, "tree"), (1, "path"))
    for stop in (0.5, 0.9)
]


def timed(function, *arguments, **options):
    began = time.perf_counter()
    return function(*arguments, **options), time.perf_counter() - began


def hard(seeds):
    for name, make in HARD.items():
        for seed in seeds:
            servers, k, edges = make(seed)
            opt, seconds = timed(partlab.optimum, edges, servers, k, strict=True)
            gap = f"{1 - opt.lower / opt.upper:.2%}" if opt.upper else "no packing"
            print(
                f"{name:<16}{seed:>4} {opt.lower} to {opt.upper}, {gap}, {seconds:.1f} s",
                flush=True,
            )


def easy(seeds):
    plain_opt(2, 2, [(0, 2)])  # so that neither pays for importing scipy
    for index, make in enumerate(EASY):
        for seed in seeds:
            servers, k, edges = make(seed)
            (lower, upper), base = timed(plain_opt, servers, k, edges, 15)
            if lower == upper:
                opt, seconds = timed(partlab.optimum, edges, servers, k, strict=True)
                same = "same" if opt.lower == opt.upper == upper else f"DIFFERS: {opt}, {upper}"
                print(
                    f"game {index:>2}, seed {seed}: {same}, {seconds:.2f} s / {base:.2f} s",
                    flush=True,
                )


if __name__ == "__main__":
    kind, first, count = sys.argv[1:]
    {"hard": hard, "easy": easy}[kind](range(int(first), int(first) + int(count)))
