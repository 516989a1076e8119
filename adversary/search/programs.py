"""Short adversaries as trees. The text that `attack` saves is the very code that it played."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from textwrap import indent
from typing import Any, NamedTuple

from ...game.players import Adversary
from ..kit import Kit
from .amounts import Amount

HOMES = {"a": 0, "b": 1, "c": 0, "d": 1, "e": 2}
"""The parts that a program may name."""
BLOCK = "block"
Path = tuple[int, ...]


class Node(NamedTuple):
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


def block(*steps: Node) -> Node:
    return Node(BLOCK, steps)


def sites(node: Node, path: Path = ()) -> Iterator[tuple[Path, str, Any]]:
    """Each hole at any depth, with its kind and what fills it."""
    for index, hole in enumerate(node.holes):
        here = (*path, index)
        yield here, "step" if node.form == BLOCK else kinds(node.form)[index], hole
        if isinstance(hole, Node):
            yield from sites(hole, here)


def spliced(node: Node, path: Path, *new: Any) -> Node:
    """Fill one hole anew. In a block, any number of steps may take the place of one."""
    index, *deeper = path
    if deeper:
        new = (spliced(node.holes[index], tuple(deeper), *new),)
    return Node(node.form, (*node.holes[:index], *new, *node.holes[index + 1 :]))


class Program(NamedTuple):
    """`m` is a number that several steps can share, so that it is tuned for all at once."""

    m: Amount
    steps: Node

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
        return "def attack(board, rng):\n" + indent("\n".join(lines), "    ") + "\n"

    def adversary(self) -> Adversary:
        names: dict[str, Any] = {"Kit": Kit}
        exec(self.source(), names)
        attack: Adversary = names["attack"]
        return attack
