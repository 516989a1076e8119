"""Short adversaries as trees. The text that `attack` saves is the very code that it played."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cache
from textwrap import fill, indent
from typing import Any, NamedTuple

from ...game.players import Adversary, Edge
from ...game.rules import Rules
from .amounts import Amount

HOMES = {"a": 0, "b": 1, "c": 0, "d": 1, "e": 2, "f": 3}
"""The parts that a program may name."""
BLOCK = "block"
Path = tuple[int, ...]


class Syntax(NamedTuple):
    """Python with holes such as {part} or {size}, and what fills them. A BLOCK holds steps."""

    form: str
    holes: tuple[Any, ...] = ()

    def __str__(self) -> str:
        if self.form == BLOCK:
            return "\n".join(map(str, self.holes)) or "pass"
        texts = (
            indent(str(hole), "    ") if kind == BLOCK else str(hole)
            for kind, hole in zip(kinds(self.form), self.holes, strict=True)
        )
        return re.sub(r"\{\w+\}", "{}", self.form).format(*texts)


@cache
def kinds(form: str) -> list[str]:
    return re.findall(r"\{(\w+)\}", form)


def block(*steps: Syntax) -> Syntax:
    return Syntax(BLOCK, steps)


def sites(node: Syntax, path: Path = ()) -> Iterator[tuple[Path, str, Any]]:
    """Each hole at any depth, with its kind and what fills it."""
    for index, hole in enumerate(node.holes):
        here = (*path, index)
        yield here, "step" if node.form == BLOCK else kinds(node.form)[index], hole
        if isinstance(hole, Syntax):
            yield from sites(hole, here)


def spliced(node: Syntax, path: Path, *new: Any) -> Syntax:
    """Fill one hole anew. In a block, any number of steps may take the place of one."""
    index, *deeper = path
    if deeper:
        new = (spliced(node.holes[index], tuple(deeper), *new),)
    return Syntax(node.form, (*node.holes[:index], *new, *node.holes[index + 1 :]))


class Program(NamedTuple):
    """A short adversary. `m` is a number that steps can share, so that it is tuned only once."""

    m: Amount
    steps: Syntax

    def amounts(self) -> list[tuple[Path, Amount]]:
        found = [(path, hole) for path, _, hole in sites(self.steps) if isinstance(hole, Amount)]
        return [((), self.m), *found] if re.search(r"\bm\b", str(self.steps)) else found

    def with_amount(self, path: Path, amount: Amount) -> Program:
        if path:
            return Program(self.m, spliced(self.steps, path, amount))
        return Program(amount, self.steps)

    def source(self) -> str:
        lines = [str(self.steps)]
        parts = {name: f"kit.part({home})" for name, home in reversed(HOMES.items())}
        known = {"m": self.m, "slack": "board.capacity - board.k", "k": "board.k"}
        for name, value in (parts | {"kit": "Kit(board)"} | known).items():
            if any(re.search(rf"(?<![\w.]){name}\b", line) for line in lines):
                lines.insert(0, f"{name} = {value}")
        if "yield" not in lines[-1]:
            lines = ["yield from ()"]
        body = indent("\n".join(lines), "    ")
        return f"from partlab import Kit\n\n\ndef attack(board, rng):\n{body}\n"


def edges_source(edges: Sequence[Edge], rules: Rules) -> str:
    """A list of edges as a script that also runs at any larger size."""
    listed = fill(" ".join(f"({u},_{v})," for u, v in edges), 90).replace("_", " ")
    return f'''from partlab import OutOfRange

SERVERS, K = {rules.servers}, {rules.k}
EDGES = [
{indent(listed, "    ")}
]


def attack(board, rng):
    """EDGES, with a block of k // K vertices in the place of each vertex."""
    k, block = board.k, board.k // K
    if board.servers < SERVERS or k < K:
        raise OutOfRange(f"this script needs at least -l {{SERVERS}} -k {{K}}")
    first = [v // K * k + v % K * block for v in range(SERVERS * K)]
    for start in first:
        yield from ((v, start) for v in range(start + 1, start + block))
    for start in range(SERVERS * k, board.servers * k, k):  # other servers get one full piece
        yield from ((v, start) for v in range(start + 1, start + k))
    for u, v in EDGES:
        yield first[u], first[v]
'''


def compiled(source: str) -> Adversary:
    names: dict[str, Any] = {}
    exec(source, names)
    attack: Adversary = names["attack"]
    return attack
