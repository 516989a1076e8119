"""Find the edge that broke the adversary's promise."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping

from .players import Edge
from .rules import Rules
from .state import State

Packs = Callable[[Mapping[int, int]], bool | None]
"""Do pieces of these sizes (size → count) pack into the servers? None means undecided."""


def first_breach(rules: Rules, edges: Iterable[Edge], packs: Packs) -> tuple[int, str]:
    """The position (from 1) of the edge that broke the promise, and what it did.

    The pieces after the last edge must be known not to pack. Merging never helps a packing, so
    the edges that keep the promise are a prefix, and bisection finds its end.
    """
    state = State(rules)
    merges = []
    for position, (u, v) in enumerate(edges, 1):
        if joined := state.join(u, v):
            merges.append((position, *joined))
            if sum(joined) > rules.k:
                break

    def sizes_after(count: int) -> Counter[int]:
        sizes = Counter({1: rules.vertices})
        for _, small, large in merges[:count]:
            sizes[small] -= 1
            sizes[large] -= 1
            sizes[small + large] += 1
        return +sizes

    kept, broken, certain = 0, len(merges), True
    probe = broken - 1  # most often the last edge is the culprit
    while broken - kept > 1:
        verdict = packs(sizes_after(probe))
        if verdict is False:
            broken = probe
        else:
            kept, certain = probe, verdict is True
        probe = (kept + broken) // 2

    position, small, large = merges[broken - 1]
    reason = f"joining pieces of sizes {small} and {large} breaks the promise: "
    if small + large > rules.k:
        reason += f"a piece of size {small + large} does not fit a server of size k = {rules.k}"
    else:
        reason += f"the pieces no longer pack into {rules.servers} servers of size {rules.k}"
    if not certain:
        reason += " (whether they still packed one step earlier is undecided)"
    return position, reason
