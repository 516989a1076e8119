"""The values that `solve` has certified at small sizes, and the adversary that forces them."""

import gzip
import json
from collections import Counter
from collections.abc import Generator
from fractions import Fraction
from functools import cache
from itertools import permutations
from pathlib import Path
from random import Random
from typing import NamedTuple

from ..game.board import BoardView
from ..game.errors import OutOfRange
from ..game.players import Edge, Traits
from ..game.rules import Rules
from .blocks import Blocks

FOLDER = Path(__file__).with_name("certificates")
_Colors = tuple[int, ...]
_Piece = tuple[int, _Colors]  # its server, and its number of blocks of each color


class Certificate(NamedTuple):
    """A file that proves `lower` at one size. The search that wrote it also found `upper`."""

    lower: Fraction
    upper: Fraction
    servers: int
    k: int
    capacity: int
    randomized: bool
    path: Path

    def holds_at(self, rules: Rules) -> bool:
        """Whether blocks lift its lower bound to these rules (docs/proofs/floors.md)."""
        size = rules.k // self.k
        return rules.servers == self.servers and rules.capacity < size * (self.capacity + 1)


@cache
def certificates() -> list[Certificate]:
    found = []
    for path in sorted(FOLDER.glob("*.gz")):
        with gzip.open(path) as file:
            header = json.loads(file.readline())
        bounds = Fraction(header["value"]), Fraction(header["upper"])
        sizes = header["servers"], header["k"], header["capacity"]
        found.append(Certificate(*bounds, *sizes, header.get("kind") == "distribution", path))
    return found


def best_certificate(rules: Rules, randomized: bool = False) -> Certificate | None:
    """The one with the highest lower bound above 1 that holds here."""
    fitting = (c for c in certificates() if c.randomized == randomized and c.holds_at(rules))
    return max((c for c in fitting if c.lower > 1), key=lambda c: c.lower, default=None)


@Traits(narrow=True, magnifiable=False)
def certified(board: BoardView, rng: Random) -> Generator[Edge, None, dict[str, str]]:
    """Play on blocks the best strategy that `solve` has certified for a small game.

    Adaptive. Needs ℓ from 2 to 4, and little enough slack. It forces that game's value from every
    algorithm: 8 at ℓ = 2, if 10 divides k and ε < 1/5.
    """
    rules = Rules(board.servers, board.k, board.epsilon)
    if not (certificate := best_certificate(rules)):
        raise OutOfRange(
            f"certified has no strategy for ℓ = {rules.servers}, k = {rules.k} and capacity "
            f"{rules.capacity}. The nearest valid: -l {min(max(rules.servers, 2), 4)} "
            f"-k {max(4, rules.k - rules.k % 2)} --epsilon 0"
        )
    blocks = Blocks(rules, certificate.k, rules.k // certificate.k)
    yield from blocks.edges()
    vertices = list(map(blocks.vertex, range(blocks.small.vertices)))  # one in each piece
    while True:
        pieces = [board.piece(vertex) for vertex in vertices]
        seen = [
            (p.server, tuple(p.colors.get(c, 0) // blocks.size for c in range(board.servers)))
            for p in pieces
        ]
        if not (merge := _next_merge(certificate.path, seen, board.cost // blocks.size)):
            return {"value": str(certificate.lower)}
        yield vertices[merge[0]], vertices[merge[1]]
        del vertices[merge[0]]


def _next_merge(path: Path, seen: list[_Piece], paid: int) -> tuple[int, int] | None:
    """The merge of a listed position from which the algorithm could have come here for `paid`.

    A lazy copy of the algorithm stays within the certificate until the value is reached, and its
    cost and its distance add up to at most `paid`. So if no position fits, the game is won.
    """
    for names in permutations(range(len(seen[0][1]))):
        here = [(names.index(s), tuple(colors[c] for c in names)) for s, colors in seen]
        for cost, there, merge in _strategy(path).get(_partition(here), ()):
            away = Counter(there) - Counter(here)
            if cost + sum(sum(colors) for _, colors in away.elements()) <= paid:
                places = _matched(there, here)
                return places[merge[0]], places[merge[1]]
    return None


def _matched(there: list[_Piece], here: list[_Piece]) -> dict[int, int]:
    """For each piece there, one here with its colors: on the same server, as far as possible."""
    places: dict[int, int] = {}
    free = dict(enumerate(here))
    for same_server in True, False:
        for index, (server, colors) in enumerate(there):
            alike = (
                i for i, p in free.items() if p[1] == colors and (p[0] == server) == same_server
            )
            if index not in places and (found := next(alike, None)) is not None:
                places[index] = found
                del free[found]
    return places


def _partition(pieces: list[_Piece]) -> tuple[_Colors, ...]:
    return tuple(sorted(colors for _, colors in pieces))


@cache
def _strategy(path: Path) -> dict[tuple[_Colors, ...], list[tuple[int, list[_Piece], list[int]]]]:
    """The certificate's positions, each with its cost and its merge, by their pieces."""
    listed: dict[tuple[_Colors, ...], list[tuple[int, list[_Piece], list[int]]]] = {}
    for record in map(json.loads, gzip.decompress(path.read_bytes()).splitlines()[1:]):
        pieces = [(server, tuple(colors)) for server, *colors in record["pieces"]]
        listed.setdefault(_partition(pieces), []).append((record["cost"], pieces, record["merge"]))
    return listed
