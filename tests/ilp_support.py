"""Games that press the paper's algorithms, and a way to look inside them after each edge."""

from itertools import pairwise

from helpers import script
from hypothesis import strategies as st

from partlab import duel


def chain(vertices):
    return list(pairwise(vertices))


def hostile_edges(servers, k, rng):
    """Hidden groups that trade blocks of vertices. The mixed pieces tend to form first."""
    groups = [list(range(s * k, (s + 1) * k)) for s in range(servers)]
    traded = [0] * servers
    for _ in range(rng.randint(1, servers)):
        a, b = (0 if rng.random() < 0.6 else rng.randrange(servers)), rng.randrange(servers)
        size = rng.choice([1, 2, rng.randint(1, max(1, k // 3))])
        if a != b and max(traded[a], traded[b]) + size <= k:
            here, there = slice(traded[a], traded[a] + size), slice(traded[b], traded[b] + size)
            groups[a][here], groups[b][there] = groups[b][there], groups[a][here]
            traded[a] += size
            traded[b] += size
    early, late = [], []
    for index, group in enumerate(groups):
        if rng.random() < 0.2:
            rng.shuffle(group)
        edges = chain(group)
        cut = rng.randint(traded[0] // 2, k) if index == 0 else rng.choice([0, rng.randint(0, k)])
        early += edges[:cut]
        late += edges[cut:]
    rng.shuffle(late)
    return early + late


# (k, ε, options): f = 0 with t = 1, f = 0 with small pieces, then f = 1, 2 and 3 by hand.
SETTINGS = [
    (12, "0", ""),
    (16, "1/8", ""),
    (48, "1/2", ""),
    (32, "3/4", ",t=6,f=1,g=2"),
    (41, "3/2", ",t=8,f=2,g=4"),
    (50, "3/2", ",t=10,f=3,g=6"),
]


@st.composite
def hostile_games(draw, settings=SETTINGS, most_servers=4):
    k, epsilon, options = draw(st.sampled_from(settings))
    servers = draw(st.integers(2, most_servers))
    edges = hostile_edges(servers, k, draw(st.randoms(use_true_random=True)))
    return servers, k, epsilon, options, edges


def watch(algorithm, edges, servers, k, epsilon, after_edge, seed=0):
    def attack(board, rng):
        for edge in edges:
            yield edge
            after_edge(board)

    return duel(algorithm, attack, servers, k, epsilon=epsilon, seed=seed)


def play(algorithm, edges, servers, k, epsilon, **options):
    return duel(algorithm, script(*edges), servers, k, epsilon=epsilon, **options)


def feasible(volumes, servers, extraordinary):
    free = sum((volumes.monochromatic[s] for s in extraordinary), volumes.mixed)
    top = volumes.constants.reservable
    rooms = {tuple(top - (s not in extraordinary) * volumes.norm[s] for s in range(servers))}
    for size in sorted(free.elements(), reverse=True):
        rooms = {
            tuple(sorted((*old[:i], old[i] - size, *old[i + 1 :])))
            for old in rooms
            for i in range(servers)
            if old[i] >= size
        }
    return bool(rooms)
