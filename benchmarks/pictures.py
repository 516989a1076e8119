"""Draw the pictures of docs/adversaries.md."""

from pathlib import Path

import partlab

GAMES = {
    "doubling": ("greedy", 4, 64, "1/8"),
    "chase": ("homing", 3, 64, "1/8"),
    "seed-swap": ("greedy", 2, 64, "1/8"),
    "ping-pong": ("ilp-deterministic", 2, 64, "1/8"),
}

folder = Path(__file__).parent.parent / "docs" / "pictures"
folder.mkdir(exist_ok=True)
for adversary, (algorithm, servers, k, epsilon) in GAMES.items():
    picture = partlab.plot(partlab.duel(algorithm, adversary, servers, k, epsilon=epsilon))
    picture.figure.set_size_inches(6, 2.6 + 0.15 * servers)
    picture.figure.axes[0].set_ylabel("server")
    picture.save(folder / f"{adversary}.png")
