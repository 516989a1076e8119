"""Count where a game's cost went, and refuse a trace that does not add up."""

from array import array
from dataclasses import dataclass
from typing import get_args

from ...game.trace import Trace
from ...support.errors import InputError
from ...support.progress import Progress
from .walk import Situation, Turn, Walk

SITUATIONS = get_args(Situation)
CAUSES = {
    "small": "the smaller piece of an edge",
    "large": "the larger piece of an edge",
    "crowded": "other pieces, when neither of the two fitted on the other's server",
    "unforced": "other pieces, although the two could be joined without that",
}


@dataclass(frozen=True)
class Tally:
    """Where a game's cost went. For each step, `situations` has an index of SITUATIONS."""

    costs: "array[int]"
    situations: bytes
    cost_of: dict[str, int]
    vertices_moved: int
    peak_load: int


def tally(trace: Trace, name: str, progress: Progress | None) -> Tally:
    walk, costs, cost_of = Walk(trace), array("q"), dict.fromkeys(CAUSES, 0)
    peak, situations = walk.k, bytearray()
    last_may_break = len(trace) if trace.header.broken else None
    for turn in walk:
        if problem := _senseless(turn) or (turn.number != last_may_break and _illegal(turn, walk)):
            raise damaged(name, f"at step {turn.number:,}, {problem}")
        costs.append(turn.cost)
        situations.append(SITUATIONS.index(turn.situation))
        others = "crowded" if turn.situation == "neither fits" else "unforced"
        for move in turn.moves:
            cost_of[others if move.role == "other" else move.role] += move.piece.size
            peak = max(peak, walk.loads[move.piece.server])
        if progress and not turn.number & 4095:
            progress("following the game", turn.number, len(trace))
    if problem := wrong_ending(trace, cost=walk.cost, merges=len(trace), peak_load=peak):
        raise damaged(name, problem)
    return Tally(costs, bytes(situations), cost_of, walk.vertices_moved, peak)


def damaged(name: str, problem: str) -> InputError:
    return InputError(
        f"{name} is damaged: {problem}; fetch the file again, or play the game again to rewrite it"
    )


def _senseless(turn: Turn) -> str | None:
    """What the referee never records, even of a player that breaks a rule."""
    if turn.small is turn.large:
        return f"the edge {turn.edge} lies inside one piece"
    if len(turn.moves) > 1 and len({move.piece for move in turn.moves}) < len(turn.moves):
        return "one piece is moved twice"
    return None


def _illegal(turn: Turn, walk: Walk) -> str | None:
    if turn.small.size + turn.large.size > walk.k:
        return f"the edge {turn.edge} makes a piece larger than k = {walk.k:,}"
    if turn.small.server != turn.large.server:
        return f"the pieces of the edge {turn.edge} end on different servers"
    for move in turn.moves:
        if (load := walk.loads[move.piece.server]) > walk.capacity:
            return f"server {move.piece.server} holds {load:,}, above its capacity"
    return None


def wrong_ending(trace: Trace, **counted: int) -> str | None:
    ending, broken = trace.totals or {}, trace.header.broken or {}
    if broken and ending:
        return "its header says that a rule was broken, but it closes like a finished game"
    # An adversary that fails to give its next edge is blamed for a step that is not recorded.
    steps = len(trace)
    expected = (None, steps, steps + (broken.get("side") != "algorithm"))
    if broken.get("step") not in expected:
        return f"a rule was broken at step {broken['step']}, but it ends at step {steps:,}"
    for key, value in counted.items():
        if ending.get(key) not in (None, value):
            return (
                f'its closing line gives "{key}" as {ending[key]:,}, but its steps give {value:,}'
            )
    if (opt := trace.opt) and opt.upper is not None and opt.lower > opt.upper:
        return "its lower bound on OPT is above its upper bound"
    return None
