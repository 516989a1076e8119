"""The record of a search by branch and bound, and the proof that it gives (docs/proofs/opt.md)."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

SCALE = 2**12  # prices are multiples of 1/SCALE

# What the checker is willing to do.
_MAX_WORK = 5 * 10**9
_MAX_TABLE = 2 * 10**7
_ROW_WORK = 2000


class Split(NamedTuple):
    """A division of a case: the piece is on the server in node `there`, and not in `elsewhere`."""

    piece: int
    server: int
    there: int
    elsewhere: int


@dataclass(eq=False)
class Branch:
    """A node of the search: prices by which no packing of its case keeps over `kept` vertices.

    `table` is its number of open choices and its largest room, which bound the checker's work.
    """

    prices: NDArray[np.float64]
    kept: float
    split: Split | None = None
    table: tuple[int, int] = 0, 0


def proven_by_nodes(nodes: Sequence[Branch], vertices: int) -> int:
    """The lower bound that the weakest of the cases that are not split gives."""
    kept = max((node.kept for node in nodes if not node.split), default=vertices)
    return vertices - math.floor(min(max(kept, -1), vertices))


def best_branches(
    nodes: Sequence[Branch], servers: int, k: int, wanted: int, pieces: Sequence[int]
) -> tuple[int, dict[str, Any]] | None:
    """The highest bound up to `wanted` whose proof is small enough, and the numbers of the proof.

    `pieces` holds a vertex of each piece.
    """
    vertices = servers * k
    highest = min(wanted, proven_by_nodes(nodes, vertices))
    if not highest or len(pieces) * (k + 1) > _MAX_TABLE:
        return None

    def too_large(lower: int) -> bool:
        tables = [node.table for node, _, _ in _cases(nodes, vertices - lower + 1)]
        work = sum((choices + servers) * (room + _ROW_WORK) for choices, room in tables)
        return work > _MAX_WORK or len(tables) * len(pieces) > max(20_000, 5 * vertices)

    lower = bisect_left(range(highest + 1), True, key=too_large) - 1
    if lower <= 0:
        return None
    cases = []
    for node, parent, split in _cases(nodes, vertices - lower + 1):
        changes = (node.prices - (parent.prices if parent else 0)) * SCALE
        branch = {"split": [pieces[split.piece], split.server]} if split else {}
        cases.append({"changes": changes.astype("int64").tolist(), **branch})
    return lower, {"scale": SCALE, "pieces": list(pieces), "cases": cases}


def _cases(
    nodes: Sequence[Branch], needed: int
) -> Iterator[tuple[Branch, Branch | None, Split | None]]:
    """The nodes that it takes to rule out keeping this many, depth first, each with its parent."""
    stack: list[tuple[Branch, Branch | None]] = [(nodes[0], None)]
    while stack:
        node, parent = stack.pop()
        split = node.split if node.kept >= needed else None
        yield node, parent, split
        if split:
            stack += [(nodes[split.elsewhere], node), (nodes[split.there], node)]
