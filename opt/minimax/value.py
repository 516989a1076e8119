"""The value of the game, and the adversary's strategy that shows it."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ...game.errors import OutOfRange
from ...support.budget import Budget, Undecided
from .graph import Graph, GraphNode
from .positions import Merge, Position, Positions
from .search import Minimax

# For each ℓ, the largest k that is not hopeless, and the largest that takes about a second.
LARGEST_K = {2: 14, 3: 6, 4: 4, 5: 3, 6: 2}
QUICK_K = {2: 7, 3: 3, 4: 2}


def check_size(servers: int, k: int, largest: dict[int, int], hint: str = "") -> None:
    if k > largest.get(servers, 0):
        sizes = ", ".join(f"k ≤ {most} at ℓ = {count}" for count, most in largest.items())
        raise OutOfRange(f"the game is solved only for {sizes}; got ℓ = {servers}, k = {k}{hint}")


def check_playable(servers: int, k: int, large: bool) -> None:
    allowed = k <= LARGEST_K.get(servers, 0)
    hint = ". The option large=true allows this size, slowly" if allowed else ""
    check_size(servers, k, LARGEST_K if large else QUICK_K, hint)


class Solved(NamedTuple):
    """Proven bounds on the value. `reaching` forces `lower`; `holding` allows only `upper`."""

    lower: Fraction
    upper: Fraction
    reaching: Minimax | None
    holding: Minimax | None


@contextmanager
def _without_collections() -> Iterator[None]:
    """The graph is millions of objects and has no garbage, so collecting only costs time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if not gc.get_freeze_count():
            gc.freeze()  # and back, into the oldest generation: the next collection skips the graph
            gc.unfreeze()
        if was_on:
            gc.enable()


def bounds(
    positions: Positions,
    budget: Budget,
    progress: Callable[[Fraction, Fraction], None] | None = None,
) -> Solved:
    """Bisect over the ratios that a game can end with."""
    n = positions.servers * positions.k
    # Stopping at once counts as 1. A step moves at most n vertices, and none while OPT < 2.
    best = Solved(Fraction(1), Fraction(n * (n - positions.servers), 2), None, None)
    positions.budget = positions.blind.budget = budget
    with suppress(Undecided), _without_collections():
        graph = Graph(positions)
        most = max(2, graph.root.worst)
        best = best._replace(upper=Fraction(most, 2))
        opts = range(2, n - positions.k + 1)
        ratios = sorted({Fraction(c, opt) for opt in opts for c in range(opt, most * opt // 2 + 1)})
        while best.lower < best.upper:
            if progress:
                progress(best.lower, best.upper)
            # Try the simplest fraction near the middle, since values tend to be simple.
            low, high = ratios.index(best.lower), ratios.index(best.upper)
            middle = range(low + 1 + (high - low) // 4, high + 1 - (high - low) // 4)
            index = min(middle, key=lambda i: (ratios[i].denominator, abs(2 * i - low - high)))
            search = Minimax(graph, ratios[index - 1], best.reaching, best.holding)
            if search.wins(graph.root, 0):
                best = best._replace(lower=ratios[index], reaching=search)
            else:
                best = best._replace(upper=ratios[index - 1], holding=search)
        best = best._replace(holding=best.holding or Minimax(graph, best.upper))
    positions.budget = positions.blind.budget = Budget()
    return best


def strategy(search: Minimax) -> list[tuple[Position, int, Merge]]:
    """Each position that the winning strategy meets, the least paid by then, and its merge."""
    graph = search.graph
    chosen: dict[GraphNode, tuple[Position, int, Merge]] = {}
    level = {graph.root: 0}
    while level:
        following: dict[GraphNode, int] = {}
        for node, cost in level.items():
            option = search.winning_option(node, cost)
            assert option is not None
            chosen[node] = node.position, cost, option.merge
            for price, child in graph.answers(node, option):
                if cost + price >= search.stop_cost(child):
                    break
                following[child] = min(cost + price, following.get(child, cost + price))
        level = following
    return list(chosen.values())


@lru_cache(maxsize=64)
def solved(servers: int, k: int, capacity: int) -> tuple[Positions, Solved]:
    positions = Positions(servers, k, capacity, Budget())
    return positions, bounds(positions, Budget())
