"""Schedules: the moves of a player that knows all requests, and has no slack."""

from array import array
from collections.abc import Iterable
from itertools import groupby
from operator import itemgetter, ne
from typing import Any

from ...support.values import as_int, shown
from ..board import checked_index
from ..errors import Foul
from .rules import GeneralRules, Order
from .state import GeneralState

Schedule = tuple[tuple[int, int, int], ...]
"""Moves as (step, vertex, server), in the order of their steps, which count from 1."""


def checked_schedule(moves: Any, rules: GeneralRules, steps: int) -> Schedule:
    """A schedule as a player gave it. Moves after the last step are dropped."""

    def checked(move: Any) -> tuple[int, int, int]:
        try:
            step, vertex, server = move
        except (TypeError, ValueError):
            raise Foul(f"a schedule's move is (step, vertex, server); got {shown(move)}") from None
        if (number := as_int(step)) is None or number < 1:
            raise Foul(f"a schedule's steps count from 1; got {shown(step)}")
        vertex = checked_index(vertex, rules.vertices, "vertex")
        return number, vertex, checked_index(server, rules.servers, "server")

    if not isinstance(moves, Iterable):
        raise Foul(f"a schedule is a list of (step, vertex, server); got {shown(moves)}")
    in_time = (move for move in map(checked, moves) if move[0] <= steps)
    return tuple(sorted(in_time, key=itemgetter(0)))


def cost_of(schedule: Schedule, rules: GeneralRules, ends: "array[int]") -> int:
    """What it pays for the requests in `ends`, two numbers each. Raises Foul on an overload."""
    state, paid, pays_first = GeneralState(rules), 0, rules.order is Order.PAY_FIRST
    server_of, view = state.where.__getitem__, memoryview(ends)

    def pay(until: int) -> int:
        first, second = (view[2 * paid + end : 2 * until : 2] for end in (0, 1))
        state.remote += sum(map(ne, map(server_of, first), map(server_of, second)))
        return until

    for step, moves in groupby(schedule, itemgetter(0)):
        paid = pay(step if pays_first else step - 1)
        for _, vertex, server in moves:
            state.move(vertex, server)
        for _, _, server in state.close_step():
            if (load := len(state.members[server])) > rules.k:
                raise Foul(
                    f"after step {step}, the schedule has {load} vertices on server {server}; "
                    f"like OPT, it may have only k = {rules.k}"
                )
    pay(len(ends) // 2)
    return state.cost
