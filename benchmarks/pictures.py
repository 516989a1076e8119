"""Draw the pictures of docs/adversaries.md."""

from pathlib import Path

import partlab

GAMES = {
    "doubling": ("greedy", 4, 64, "1/8"),
    "yao-servers": ("greedy", 6, 8, "1/8"),
    "yao-matching": ("greedy", 3, 32, "1/8"),
    "pivot": ("greedy", 3, 12, "0"),
    "block-pivot": ("homing", 3, 24, "1/24"),
    "chase": ("homing", 3, 64, "1/8"),
    "planted": ("greedy", 3, 64, "1/8"),
    "crowd": ("ilp-randomized", 8, 64, "1/8"),
    "lodger": ("homing", 4, 64, "1/8"),
    "tug": ("cheapest", 3, 64, "1/8"),
    "seed-swap": ("greedy", 2, 64, "1/8"),
    "ping-pong": ("ilp-deterministic", 2, 64, "1/8"),
    "staircase": ("ilp-randomized", 8, 64, "1/8"),
}

folder = Path(__file__).parent.parent / "docs" / "pictures"
folder.mkdir(exist_ok=True)
for adversary, (algorithm, servers, k, epsilon) in GAMES.items():
    picture = partlab.plot(partlab.duel(algorithm, adversary, servers, k, epsilon=epsilon))
    picture.figure.set_size_inches(6, 2.6 + 0.15 * servers)
    picture.figure.axes[0].set_ylabel("server")
    picture.save(folder / f"{adversary}.png")
