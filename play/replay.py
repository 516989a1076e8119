"""Play, or find OPT for, requests that come from a file or a list."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, overload

from ..files.numbering import Numbered, Placement, number
from ..files.placement import PLACEMENT, write_placement
from ..files.reading import read_requests
from ..files.requests import Requests
from ..files.tables.layout import Columns
from ..game.board import BoardView
from ..game.breach import RuleBroken
from ..game.errors import DoesNotPack
from ..game.general.board import GeneralBoard, GeneralView
from ..game.general.rules import GeneralRules, rules_for
from ..game.limits import MAX_REQUESTS
from ..game.players import AnyAlgorithm
from ..game.promise import first_breach
from ..game.rules import Epsilon, Rules
from ..game.state import State
from ..game.trace import TRACE, Trace, pairs
from ..opt.general.optimum import GeneralSolver
from ..opt.offline.optimum import DEFAULT_TIME_LIMIT, Solver
from ..support.atomic import FilePath
from ..support.errors import InputError
from ..support.outputs import FileKind, check_outputs
from ..support.progress import Progress
from ..support.values import checked_seconds, checked_seed
from .comparison import Comparison
from .games import play, tracing_breach
from .models import model_of
from .optima import GeneralOptimum, Optimum
from .plugins.player import AlgorithmSpec, Player, as_list, fixed_edges, is_several
from .prepared import Prepared
from .registry import load_algorithm
from .results import Result
from .show.picture import format_of

Source = FilePath | Trace | Iterable[Any]


@overload
def replay(
    algorithm: AlgorithmSpec,
    source: Source,
    servers: int | None = None,
    k: int | None = None,
    **options: Any,
) -> Result: ...
@overload
def replay(
    algorithm: Sequence[AlgorithmSpec],
    source: Source,
    servers: int | None = None,
    k: int | None = None,
    **options: Any,
) -> Comparison: ...
def replay(  # type: ignore[misc]
    algorithm: AlgorithmSpec | Sequence[AlgorithmSpec],
    source: Source,
    servers: int | None = None,
    k: int | None = None,
    *,
    epsilon: Epsilon | None = None,
    alpha: int | None = None,
    order: str | None = None,
    requests: int | None = None,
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
    plot: FilePath | None = None,
    final_placement: FilePath | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
) -> Result | Comparison:
    """Play the requests of a file, a trace, an iterable of pairs or a networkx graph.

    If you leave out `servers` or `k`, they are chosen from the source. `placement` may be a dict
    from label to server, and `sort_by_time` the column or edge attribute that holds the times.
    A list of algorithms gives a Comparison. `plot` gets a picture of the cost over time, and
    `final_placement` the cheapest algorithm's last placement, by label.
    With `alpha`, all requests count. Without, those that would break the promise are skipped, or
    with `strict` raise RuleBroken.
    Rows that are no request are passed over, or with `strict` raise InputError.
    A set is played in sorted order, and a graph in its own unless `sort_by_time` is given.
    docs/files.md describes the formats and the options for reading them.
    """
    seed, seconds = checked_seed(seed), checked_seconds(time_limit, zero=True)
    players = [load_algorithm(spec, copy=False) for spec in as_list(algorithm)]
    if not players or (trace is not None and len(players) > 1):
        raise InputError(f"name {'one algorithm for --trace' if players else 'an algorithm'}")
    if isinstance(source, str | os.PathLike) and str(source).endswith(".py"):
        raise InputError(f"{source} is a player, but the last argument is the file of requests")
    if plot is not None:
        format_of(plot)
    outputs = (trace, TRACE), (plot, FileKind("picture")), (final_placement, PLACEMENT)
    check_outputs(*outputs, inputs=[source, placement])
    if alpha is not None:  # before a long file is read
        _admit(players, rules_for(1, 1, 0, alpha, order, requests))
    read = read_requests(
        source, format, columns, header, encoding, strict, odd_rows, sort_by_time, bipartite
    )
    numbered = number(read, servers, k, epsilon, placement, seed, encoding, strict)
    rules = _rules(read, numbered, alpha, order, requests)
    _admit(players, rules)
    for player in (later for later in players[1:] if later.built_in):
        play(player, fixed_edges("", tuple), rules, seed)  # to refuse before the others play
    prepared = Prepared(read, numbered, rules, strict, progress)

    edges = fixed_edges(prepared.name, lambda: pairs(prepared.ends))
    results: list[Result] = []
    for player in players:
        try:
            with tracing_breach(trace):
                result = play(player, edges, rules, seed, 0 if results else seconds, progress)
        except RuleBroken as broken:
            if strict and broken.side == "adversary":
                raise prepared.located(broken) from None
            if len(players) > 1:
                broken.reason = f"it is {player.name}; {broken.reason}"
            raise
        result.trace.log.edges = prepared.ends  # the same numbers, so one copy serves all
        if results:
            result = replace(
                result, opt=results[0].opt, trace=result.trace.with_opt(results[0].opt)
            )
        results.append(replace(result, input=prepared.input()))

    compared = Comparison(tuple(results))
    if trace is not None:
        results[0].trace.write(trace)
    if final_placement is not None:
        write_placement(final_placement, _by_label(compared.best, numbered))
    if plot is not None:
        compared.plot().save(plot)
    return compared if is_several(algorithm) else results[0]


def _admit(players: Iterable[Player[AnyAlgorithm]], rules: Rules) -> None:
    for player in players:
        model_of(rules).admit(player, "algorithm")


def _rules(
    read: Requests, numbered: Numbered, alpha: int | None, order: str | None, requests: int | None
) -> Rules:
    """A trace of the general model gives what is missing of α and the order."""
    if isinstance(read.rules, GeneralRules) and None in (alpha, order):
        alpha, order = read.rules.alpha if alpha is None else alpha, order or read.rules.order
        read.notes.append("took what was not given of α and the order from the trace")
    if alpha is not None and requests is None and len(read.lines) > MAX_REQUESTS:
        raise InputError(f"a game has at most {MAX_REQUESTS:,} requests; use --requests N")
    sizes = numbered.rules
    return rules_for(sizes.servers, sizes.k, sizes.epsilon, alpha, order, requests)


def _by_label(result: Result, numbered: Numbered) -> dict[Any, int]:
    where = result.trace.final_placement()
    if numbered.labels is None:
        return {vertex: where[vertex] for vertex in sorted(set(numbered.ends))}
    return {label: where[v] for v, label in enumerate(numbered.labels) if label is not None}


def optimum(
    source: Source | BoardView,
    servers: int | None = None,
    k: int | None = None,
    *,
    alpha: int | None = None,
    order: str | None = None,
    requests: int | None = None,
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

    Inside `serve`, this leaves out the edge being served, whose two pieces are still apart. To
    count that edge, and move there, use `repack`. A placement omits single vertices that stay home.
    With `strict`, or for a board, raises DoesNotPack if it is proven that the pieces do not pack.
    """
    if isinstance(source, GeneralBoard | GeneralView) or (isinstance(source, BoardView) and alpha):
        raise InputError("in the general model OPT depends on the requests, so give those")
    if isinstance(source, BoardView):
        pieces = (piece for server in range(source.servers) for piece in source.pieces(server))
        opt = Solver(source.servers, source.k, time_limit).optimum(pieces)
        return Optimum(opt.lower, opt.upper, opt.placement, source.servers, source.k)

    seconds = checked_seconds(time_limit, zero=True)
    read = read_requests(
        source, format, columns, header, encoding, strict, odd_rows, sort_by_time, bipartite
    )
    numbered = number(read, servers, k, None, placement, checked_seed(seed), encoding, strict)
    rules = _rules(read, numbered, alpha, order, requests)
    prepared = Prepared(read, numbered, rules, strict, progress)
    sizes = rules.servers, rules.k
    if progress:
        progress("solving OPT", 0, None)
    if isinstance(rules, GeneralRules):
        found = GeneralSolver(rules, seconds).optimum(prepared.ends, progress)
        known = found.lower, found.upper, None, *sizes, prepared.input()
        return GeneralOptimum(*known, _rules=rules, schedule=found.schedule)
    state, solver = State(rules), Solver(*sizes, seconds)
    for u, v in pairs(prepared.ends):
        state.join(u, v)
    try:
        opt = solver.optimum(state.pieces())
    except DoesNotPack:
        position, reason = first_breach(rules, pairs(numbered.ends), solver.packs)
        raise DoesNotPack(prepared.at(position - 1, reason)) from None
    return Optimum(opt.lower, opt.upper, opt.placement, *sizes, prepared.input())
