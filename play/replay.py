"""Play, or find OPT for, requests that come from a file or a list."""

import os
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ..files.numbering import Numbered, Placement, number
from ..files.reading import read_requests
from ..files.requests import Requests
from ..files.tables.layout import Columns
from ..game.board import BoardView
from ..game.breach import RuleBroken
from ..game.errors import DoesNotPack
from ..game.promise import first_breach
from ..game.rules import Epsilon
from ..game.state import State
from ..game.trace import TRACE, Trace, pairs
from ..opt.offline.optimum import DEFAULT_TIME_LIMIT, Solver
from ..opt.packing.sieve import merging, sift
from ..support.atomic import FilePath
from ..support.outputs import check_outputs
from ..support.progress import Progress
from ..support.values import checked_seed
from .games import play, tracing_breach
from .plugins.player import AlgorithmSpec, fixed_edges
from .registry import load_algorithm
from .results import Input, Optimum, Result

Source = FilePath | Trace | Iterable[Any]


def replay(
    algorithm: AlgorithmSpec,
    source: Source,
    servers: int | None = None,
    k: int | None = None,
    *,
    epsilon: Epsilon | None = None,
    seed: int = 0,
    strict: bool = False,
    placement: Placement = "label",
    columns: Columns | None = None,
    header: bool | None = None,
    format: str | None = None,
    encoding: str | None = None,
    odd_rows: str | None = None,
    sort_by_time: bool | int | str = False,
    bipartite: bool = False,
    trace: FilePath | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
) -> Result:
    """Play the requests of a file, a trace, an iterable of pairs or a networkx graph.

    Requests that would break the promise are skipped, or with `strict` raise RuleBroken.
    Rows that are no request are passed over, or with `strict` raise InputError.
    A set is played in sorted order, and a graph in its own unless `sort_by_time` is given.
    docs/files.md describes the formats and the options for reading them.
    """
    seed, player = checked_seed(seed), load_algorithm(algorithm, copy=False)
    check_outputs((trace, TRACE), inputs=[source, placement])
    requests = read_requests(
        source, format, columns, header, encoding, strict, odd_rows, sort_by_time, bipartite
    )
    numbered = number(requests, servers, k, epsilon, placement, seed, encoding, strict)
    prepared = _Prepared(requests, numbered, strict, time_limit, progress)

    edges = fixed_edges(prepared.name, lambda: pairs(prepared.sifted.ends))
    try:
        with tracing_breach(trace):
            result = play(player, edges, numbered.rules, seed, time_limit, progress)
    except RuleBroken as broken:
        if strict and broken.side == "adversary":
            raise prepared.located(broken) from None
        raise
    if trace is not None:
        result.trace.write(trace)
    return replace(result, input=prepared.input(result.merges))


def optimum(
    source: Source | BoardView,
    servers: int | None = None,
    k: int | None = None,
    *,
    seed: int = 0,
    strict: bool = False,
    placement: Placement = "label",
    columns: Columns | None = None,
    header: bool | None = None,
    format: str | None = None,
    encoding: str | None = None,
    odd_rows: str | None = None,
    sort_by_time: bool | int | str = False,
    bipartite: bool = False,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
) -> Optimum:
    """OPT for the requests that `replay` would play, or for the pieces now on a board.

    With `strict`, or for a board, raises DoesNotPack if it is proven that the pieces do not pack.
    """
    if isinstance(source, BoardView):
        pieces = (piece for server in range(source.servers) for piece in source.pieces(server))
        opt = Solver(source.servers, source.k, time_limit).optimum(pieces)
        return Optimum(opt.lower, opt.upper, opt.placement, source.servers, source.k)

    requests = read_requests(
        source, format, columns, header, encoding, strict, odd_rows, sort_by_time, bipartite
    )
    numbered = number(requests, servers, k, None, placement, checked_seed(seed), encoding, strict)
    prepared = _Prepared(requests, numbered, strict, time_limit, progress)
    rules = numbered.rules
    state = State(rules)
    merges = sum(state.join(u, v) is not None for u, v in pairs(prepared.sifted.ends))
    if progress:
        progress("solving OPT", 0, None)
    try:
        opt = prepared.solver.optimum(state.pieces())
    except DoesNotPack:
        position, reason = first_breach(rules, pairs(numbered.ends), prepared.solver.packs)
        raise DoesNotPack(prepared.at(position - 1, reason)) from None
    read = prepared.input(merges)
    return Optimum(opt.lower, opt.upper, opt.placement, rules.servers, rules.k, read)


class _Prepared:
    """Numbered requests, sifted unless `strict`, that can still be traced to their lines."""

    def __init__(
        self,
        requests: Requests,
        numbered: Numbered,
        strict: bool,
        time_limit: float,
        progress: Progress | None,
    ) -> None:
        requests.labels = []  # as large as the board, and no longer needed
        self.requests, self.numbered = requests, numbered
        self.name = os.path.basename(requests.name)
        rules, ends = numbered.rules, numbered.ends
        self.solver = Solver(rules.servers, rules.k, time_limit)
        self.sifted = merging(rules, ends) if strict else sift(rules, ends, progress)

    def input(self, used: int) -> Input:
        total = len(self.requests.lines)
        skipped, undecided = self.sifted.skipped, self.sifted.undecided
        last = self.sifted.last
        return Input(
            self.requests.format,
            self.requests.columns,
            self.numbered.vertices,
            total,
            used,
            total - used - skipped - undecided,
            skipped,
            undecided,
            (*self.requests.notes, *self.numbered.notes),
            self.numbered.labels,
            None if last is None else last + 1,
            None if last is None or self.requests.unit != "line" else self.requests.lines[last],
        )

    def at(self, request: int, reason: str) -> str:
        return f"{self.requests.where(request)}: {reason}; without --strict it would be skipped"

    def located(self, broken: RuleBroken) -> RuleBroken:
        """The same breach, with the line that its step came from."""
        state = State(self.numbered.rules)
        steps = (i for i, edge in enumerate(pairs(self.numbered.ends)) if state.join(*edge))
        request = next(i for step, i in enumerate(steps, 1) if step == broken.step)
        reason = self.at(request, broken.reason)
        return RuleBroken(
            broken.side, broken.step, reason, broken.server, broken.trace, broken.rule
        )
