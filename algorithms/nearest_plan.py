"""The nearest packing, remembered from game to game.

Most repackings have many optima, and only the solver can say which one it picks, so no quicker
method may take its place. But `score` and `attack` play games that begin alike, and those ask the
same questions. No clock has a say, so an answer depends on its question alone.
"""

import pickle
from functools import lru_cache

from ..opt.offline.nearest import NODES, nearest
from ..opt.offline.problem import Plan, Problem
from ..opt.packing.fit import PROMISE_WORK
from ..support.budget import Budget, Meter

# Pickles are compact, and their length is known. An answer is about as long as its question,
# so the memory stays near 32 MiB at most.
_REMEMBERED = 4096
_LONGEST = 4096  # bytes


def nearest_plan(problem: Problem) -> tuple[Plan | None, bool]:
    """A plan if one was found, and whether it is proven to be the nearest."""
    question = pickle.dumps(problem)
    before = Meter.work
    answer = _remembered(question) if len(question) <= _LONGEST else _solve(question)
    plan, exact, work = pickle.loads(answer)
    Meter.work = before + work  # or how far `attack` gets would depend on earlier games
    return plan, exact


def _solve(question: bytes) -> bytes:
    before = Meter.work
    solution = nearest(pickle.loads(question), Budget(PROMISE_WORK), NODES)
    return pickle.dumps((solution.plan, solution.exact, Meter.work - before))


_remembered = lru_cache(_REMEMBERED)(_solve)
