"""The steps of a game of the general model: followed, counted, and put in words."""

from array import array
from collections.abc import Container, Iterator

from ...game.general.rules import Order
from ...game.general.state import GeneralState
from ...game.general.trace import GeneralTrace
from ...support.display import counted
from ...support.progress import Progress
from .records import Record
from .tally import Tally, damaged, wrong_ending
from .words import few


def _walk(trace: GeneralTrace) -> Iterator[tuple[GeneralState, int, int, int, int, bool]]:
    """After each step: the position, the request, where its ends were, and if it was paid for."""
    state, pays_first = GeneralState(trace.rules), trace.rules.order is Order.PAY_FIRST
    where = state.where
    for (u, v), moves in trace.steps():
        state.step += 1
        first, second = where[u], where[v]
        if moves:
            for vertex, server in moves:
                state.move(vertex, server)
            state.close_step()
        remote = first != second if pays_first else where[u] != where[v]
        state.remote += remote
        yield state, u, v, first, second, remote


def _moves(state: GeneralState) -> list[tuple[int, int, int]]:
    return state.last_moves if state.last_moved_at == state.step else []


def general_tally(trace: GeneralTrace, name: str, progress: Progress | None) -> Tally:
    rules, costs, moved, peak = trace.rules, array("q"), set(), trace.rules.k
    last_may_break, state = len(trace) if trace.header.broken else None, GeneralState(trace.rules)
    for state, *_, remote in _walk(trace):
        moves = _moves(state)
        costs.append(remote + rules.alpha * len(moves))
        for vertex, _, server in moves:
            moved.add(vertex)
            peak = max(peak, load := len(state.members[server]))
            if load > rules.capacity and state.step != last_may_break:
                problem = f"server {server} holds {load:,}, above its capacity"
                raise damaged(name, f"at step {state.step:,}, {problem}")
        if progress and not state.step & 65535:
            progress("following the game", state.step, len(trace))
    counts = {"cost": state.cost, "remote": state.remote, "moved": state.moved}
    if wrong := wrong_ending(trace, **counts, requests=len(trace), peak_load=peak):
        raise damaged(name, wrong)
    cost_of = {"remote": state.remote, "moves": rules.alpha * state.moved}
    return Tally(costs, b"", cost_of, len(moved), peak)


def general_records(trace: GeneralTrace, wanted: Container[int] | None) -> Iterator[Record]:
    for state, u, v, first, second, remote in _walk(trace):
        if wanted is None or state.step in wanted:
            moves = [
                dict(zip(("vertex", "source", "target"), m, strict=True)) for m in _moves(state)
            ]
            yield {
                "step": state.step,
                "request": [u, v],
                "servers": [first, second],
                "remote": remote,
                "moves": moves,
                "cost": remote + trace.rules.alpha * len(moves),
                "cost_so_far": state.cost,
            }


def general_row(step: Record) -> Record:
    ends = dict(zip(("u", "v"), step["request"], strict=True))
    costs = {key: step[key] for key in ("remote", "cost", "cost_so_far")}
    return {"step": step["step"], **ends, "moved": len(step["moves"]), **costs}


def general_step(step: Record) -> Iterator[str]:
    first, second = step["servers"]
    where = f"on server {first}" if first == second else f"between servers {first} and {second}"
    head = "step {:,}: request ({}, {}) {}".format(step["step"], *step["request"], where)
    yield f"{head} costs {step['cost']:,}, which makes {step['cost_so_far']:,} so far"
    routes = ["vertex {vertex} from server {source} to {target}".format(**m) for m in step["moves"]]
    for index, line in enumerate(few(routes, "vertices")):
        yield f"  {'' if index else 'moved':6} {line}"


def general_spending(game: Record) -> list[str]:
    moves = f"{counted(game['moved'], 'move')} at α = {game['alpha']}"
    paid = f"{counted(game['remote'], 'remote request')} and {moves}"
    return [f"The cost of {game['cost']:,} was paid for {paid}."]
