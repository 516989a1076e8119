"""Benign traffic with a hidden perfect partition."""

from array import array
from collections.abc import Generator
from fractions import Fraction
from math import floor
from random import Random
from typing import Literal

from ..game.board import BlindView
from ..game.players import Edge, Traits, oblivious
from ..game.rules import Rules
from ..support.errors import InputError


def _few_away(rules: Rules) -> dict[str, list[Fraction]]:
    """Few strays make a small OPT, and so a large ratio."""
    return {"away": [Fraction(n, rules.vertices) for n in (2, 4, 16) if n <= rules.vertices]}


@oblivious
@Traits(draws=True, choices=_few_away)
def planted(
    board: BlindView,
    rng: Random,
    away: Fraction = Fraction(1, 20),
    shape: Literal["tree", "path", "sorted"] = "tree",
    stop: Fraction = Fraction(1),
) -> Generator[Edge, None, dict[str, int]]:
    """Hidden groups of size k, whose edges arrive in random order.

    Oblivious. `away` is the share of vertices that start away from their group. Each group is a
    random `tree`, a random `path`, or a `sorted` path that keeps colors together. The game stops
    after the share `stop` of the edges.
    """
    for name, share in ("away", away), ("stop", stop):
        if not 0 <= share <= 1:
            raise InputError(
                f"planted needs {name} between 0 and 1; got {share}. "
                f"The nearest valid: {name}={int(share > 1)} (5% is 0.05)"
            )
    k, n = board.k, board.servers * board.k
    group_of = _strays(board.servers, k, round(away * n), rng)
    groups = [array("i") for _ in range(board.servers)]
    for vertex in range(n):
        groups[group_of.get(vertex, vertex // k)].append(vertex)

    edges = array("q")
    for members in groups:
        if shape != "sorted":
            rng.shuffle(members)
        for i in range(1, k):
            edges.append(members[rng.randrange(i) if shape == "tree" else i - 1] * n + members[i])
    rng.shuffle(edges)
    for edge in edges[: floor(stop * len(edges))]:
        yield divmod(edge, n)
    return {"away": len(group_of)}


def _strays(servers: int, k: int, count: int, rng: Random) -> dict[int, int]:
    """The group of each vertex that starts elsewhere: `count` of them, or one fewer.

    They trade places among themselves, which works only if no color has more than half of them.
    """
    taken = [0] * servers
    strays: list[int] = []
    if servers > 1:
        for vertex in rng.sample(range(servers * k), servers * k if count else 0):
            if len(strays) < count and taken[vertex // k] < count // 2:
                taken[vertex // k] += 1
                strays.append(vertex)
    groups = [vertex // k for vertex in strays]
    rng.shuffle(groups)
    for i, vertex in enumerate(strays):
        while groups[i] == vertex // k:
            j = rng.randrange(len(strays))
            if strays[j] // k != groups[i]:
                groups[i], groups[j] = groups[j], groups[i]
    return dict(zip(strays, groups, strict=True))
