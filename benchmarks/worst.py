"""The worst ratio that `score` finds for the quick algorithms, beside the proven floor."""

from concurrent.futures import ProcessPoolExecutor

import partlab

ALGORITHMS = "greedy", "homing", "plurality"
SIZES = [
    (8, 256, "1/8"),
    (4, 512, "15/512"),
    (4, 512, "63/512"),
    (2, 256, "1/8"),
    (3, 301, "15/301"),
    (5, 200, "1/10"),
    (6, 96, "1/4"),
    (16, 64, "1/8"),
    (2, 64, "1/10"),
    (32, 16, "1/8"),
]


def row(size):
    servers, k, epsilon = size
    found = partlab.score(ALGORITHMS, servers, k, epsilon=epsilon, time_limit=600)
    figures = [found.floor, *(score.worst for score in found.scores)]
    cells = [servers, k, found.capacity - k, *(f"{int(10 * f) / 10}" for f in figures)]
    return f"| {' | '.join(map(str, cells))} |"


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        for line in pool.map(row, SIZES):
            print(line, flush=True)
