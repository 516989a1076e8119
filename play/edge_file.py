"""A file of requests in the place of an adversary."""

import os
from collections.abc import Generator
from random import Random
from typing import Any

from ..files.numbering import number
from ..files.reading import read_requests
from ..game.general.rules import rules_for
from ..game.players import Adversary, Edge, Traits, oblivious
from ..game.trace import pairs
from .prepared import Prepared


def is_edge_file(target: str) -> bool:
    return not target.endswith(".py") and os.path.isfile(os.path.expanduser(target))


def edge_file(path: str) -> Adversary:
    """The adversary that plays this file. Its options are those of `replay`."""

    @oblivious
    @Traits(finite=True)
    def requests_of_file(
        board: Any,
        rng: Random,
        placement: str = "label",
        columns: str | None = None,
        header: bool | None = None,
        format: str | None = None,
        encoding: str | None = None,
        odd_rows: str | None = None,
        sort_by_time: bool = False,
        time_column: str | None = None,
        bipartite: bool = False,
    ) -> Generator[Edge, None, dict[str, Any]]:
        columns = columns and columns.replace("+", ",")  # a comma would end the option
        by_time = time_column or sort_by_time
        read = read_requests(
            path, format, columns, header, encoding, False, odd_rows, by_time, bipartite
        )
        sizes = board.servers, board.k, board.epsilon
        seed = rng.getrandbits(31) if placement == "shuffled" else 0
        numbered = number(read, *sizes, placement, seed, encoding)
        general = (board.alpha, board.order, board.requests) if hasattr(board, "alpha") else ()
        prepared = Prepared(read, numbered, rules_for(*sizes, *general))
        yield from pairs(prepared.ends)
        counts = prepared.input()
        left_out = {"skipped": counts.skipped, "undecided": counts.undecided}
        return {"input": "; ".join(counts.notes)} | {k: n for k, n in left_out.items() if n}

    return requests_of_file
