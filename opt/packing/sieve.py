"""The filter that skips exactly those requests that would break the promise."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from ...game.rules import Rules
from ...game.trace import pairs
from ...support.progress import Progress
from .fit import packs
from .running import RunningPacking


@dataclass(frozen=True)
class Sifted:
    """The requests that merge, as `ends`, and the index of the `last` of them, if there is one.

    An undecided request is left out, but not counted as `skipped`.
    """

    ends: array[int]
    skipped: int
    undecided: int
    last: int | None


def merging(rules: Rules, ends: array[int]) -> Sifted:
    """Every request that merges, whether or not it keeps the promise."""
    return _sift(rules, ends, lambda small, large: True, None)[0]


def sift(rules: Rules, ends: array[int], progress: Progress | None = None) -> Sifted:
    # Merging never helps a packing. So if the pieces pack after skipping only the requests that
    # make one larger than k, they packed all along, and one packing settles every request.
    sifted, sizes = _sift(rules, ends, lambda small, large: small + large <= rules.k, None)
    if packs(sizes, rules.servers, rules.k):
        return sifted
    return _sift(rules, ends, RunningPacking(rules.servers, rules.k).merge, progress)[0]


def _sift(
    rules: Rules,
    ends: array[int],
    may_merge: Callable[[int, int], bool | None],
    progress: Progress | None,
) -> tuple[Sifted, Counter[int]]:
    parent = list(range(rules.vertices))
    size = [1] * rules.vertices
    used = array("i")
    skipped = undecided = 0
    last = None
    # Once two pieces cannot merge they never can, however they grow.
    refused: set[tuple[int, int]] = set()
    for done, (u, v) in enumerate(pairs(ends)):
        if progress and not done & 127:
            progress("checking the promise", done, len(ends) // 2)
        a, b = u, v
        while parent[a] != a:
            a = parent[a]
        while parent[b] != b:
            b = parent[b]
        if a == b:
            continue
        if size[a] > size[b]:
            a, b = b, a
        pair = (a, b) if a < b else (b, a)
        verdict = pair not in refused and may_merge(size[a], size[b])
        if verdict:
            parent[a] = b
            size[b] += size[a]
            used.extend((u, v))
            last = done
        elif verdict is None:
            undecided += 1
        else:
            refused.add(pair)
            skipped += 1
    sizes = Counter(size[v] for v, above in enumerate(parent) if v == above)
    return Sifted(used, skipped, undecided, last), sizes
