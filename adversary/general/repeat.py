from collections.abc import Generator, Iterator
from random import Random
from typing import Any

from ...game.any_referee import checked_edge, edges_of
from ...game.board import BlindView, BoardView, absent
from ...game.errors import DoesNotPack, Foul, Rule
from ...game.general.board import GeneralView
from ...game.players import Adversary, Edge, is_oblivious
from ...game.rules import Rules
from ...game.state import State
from ...opt.offline.optimum import Solver
from .cuts import CutEdges

_GENERAL_ONLY = absent(
    "repeat shows its inner adversary the learning model's board, which has no server, vertices, "
    "alpha or requests; if it is of the general model, play it without repeat"
)


class _InnerView(BoardView):
    server = vertices = alpha = requests = _GENERAL_ONLY


class _InnerBlindView(BlindView):
    server = vertices = alpha = requests = _GENERAL_ONLY


def repeat(
    board: GeneralView, rng: Random, inner: Adversary, name: str
) -> Generator[Edge, None, dict[str, Any]]:
    """Repeat each edge of a learning adversary, `inner`, until its ends are together.

    Adaptive. Earlier edges that the algorithm cuts again are repeated too, so `inner` sees whole
    pieces. Further options go to `inner`, and its range applies. With `pivot`, this is the Ω(kℓ)
    bound of Pacut, Parham and Schmid (2020 draft).
    """
    solver = Solver(board.servers, board.k, 0)  # with no time, its answer depends on no clock
    state = State(Rules(board.servers, board.k, board.epsilon), solver)
    view = _InnerBlindView(state) if is_oblivious(inner) else _InnerView(state)
    try:
        report = yield from _requests(board, state, edges_of(inner, view, rng))
        return {**report, "schedule": _schedule(state, solver)}
    except Foul as foul:
        reason = f"its inner adversary {name} broke the learning model's rules: {foul}"
        raise Foul(reason, foul.rule).with_traceback(foul.__traceback__) from None


def _requests(
    board: GeneralView, state: State, edges: Iterator[Any]
) -> Generator[Edge, None, dict[str, Any]]:
    """Play the inner game on `state`. Gives what the inner adversary returned, if it ended."""
    cuts = CutEdges(board)
    while True:
        try:
            edge = checked_edge(next(edges), state.rules.vertices)
        except StopIteration as stop:
            return {} if stop.value is None else {"inner": stop.value}
        if board.step == board.requests:
            return {}
        first, second = map(state.find, edge)
        if first is not second:
            if (size := first.size + second.size) > board.k:
                raise Foul(f"edge {edge} makes a piece of {size} > k vertices", Rule.PROMISE)
            cuts.add(edge)

        moved: set[int] = set()
        request: Edge | None = edge
        while request and board.step < board.requests:
            yield request
            moved.update(move.vertex for move in board.last_moves)
            request = cuts.latest()
        if request:  # the game is over, with a piece still split
            state.join(*edge)
            return {}
        for vertex in sorted(moved):
            if (piece := state.find(vertex)).server != board.server(vertex):
                state.move(piece, board.server(vertex))
        state.close_step()
        state.join(*edge)


def _schedule(state: State, solver: Solver) -> list[tuple[int, int, int]]:
    """Move at once to a packing of the final pieces."""
    try:
        placement = solver.optimum(state.pieces()).placement or ()
    except DoesNotPack:
        raise Foul("its pieces do not pack into the servers", Rule.PROMISE) from None
    placed = {state.find(vertex): server for vertex, server in placement}
    pieces = enumerate(map(state.find, range(state.rules.vertices)))
    return [(1, vertex, placed[piece]) for vertex, piece in pieces if piece in placed]
