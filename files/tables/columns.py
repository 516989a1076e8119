"""The search for the two vertex columns of a table that does not name them."""

import re
from collections.abc import Iterable
from itertools import pairwise

from ..labels import as_whole
from ..times import UNIX_TIME
from .rows import is_missing, is_number

_INTEGER = re.compile(r"[+-]?[0-9]{1,40}")
_MAX_COLUMNS = 40
Pair = tuple[int, int]
_DATE = re.compile(r"\d+[-/:.]\d\d?[-/:].*|\d\d?:\d\d.*")


class _Column:
    def __init__(self, cells: list[str]) -> None:
        self.labels = set(cells)
        self.kind = _kind(self.labels)
        numbers = list(map(int, cells)) if self.kind == "integer" else []
        steps = {b - a for a, b in pairwise(numbers)}
        self.counter = len(cells) > 4 and steps == {1}
        self.rising = bool(steps) and min(steps) >= 0 and max(steps) > 0
        self.falling = bool(steps) and max(steps) <= 0 and min(steps) < 0
        self.range = min(numbers, default=0), max(numbers, default=0)
        self.unix_time = any(map(UNIX_TIME.fullmatch, self.labels))
        self.clock = (
            (self.rising or self.falling)
            and 2 * len(self.labels) > len(cells)
            and all(map(UNIX_TIME.fullmatch, self.labels))
        )


def shared_columns(rows: Iterable[list[str]], candidates: list[int]) -> Pair | None:
    """The neighbouring pair of candidates that clearly shares labels, or None if none does."""
    if len(candidates) > _MAX_COLUMNS:
        return None
    table = list(rows)
    cells = {c: _filled([row[c] for row in table if c < len(row) and row[c]]) for c in candidates}
    columns = {c: _Column(column) for c, column in cells.items() if 2 * len(column) > len(table)}
    if len(columns) > 2:
        columns = {c: column for c, column in columns.items() if column.kind != "measure"}
    clocks = [c for c, column in columns.items() if column.unix_time]
    if len(columns) > 2 and len(clocks) == 1 and columns[clocks[0]].clock:
        del columns[clocks[0]]
    if len(columns) == 3:  # an arrow between the ends: 0 -> 5
        left, middle, right = columns.values()
        if middle.kind == "text" and len(middle.labels) == 1 and left.labels & right.labels:
            return min(columns), max(columns)
    varied = [c for c, column in columns.items() if len(column.labels) > 1]
    if len(varied) > 1:  # a constant weight at the end
        columns = {c: column for c, column in columns.items() if c <= varied[-1]}
    if len(columns) == 2:
        first, second = columns
        return first, second

    shared = {(a, b): len(columns[a].labels & columns[b].labels) for a, b in pairwise(columns)}
    pairs = [(a, b) for a, b in shared if shared[a, b] or columns[a].kind == columns[b].kind]
    if len(pairs) < 2:
        return pairs[0] if pairs else None
    overlap = {(a, b): shared[a, b] / len(columns[a].labels | columns[b].labels) for a, b in pairs}
    first = min(columns)
    if columns[first].counter and not any(columns[c].counter for c in columns if c != first):
        # A row counter shares labels with small vertex numbers by accident.
        rest = [pair for pair in pairs if first not in pair]
        pairs = rest if max(map(overlap.__getitem__, rest)) >= 0.3 else pairs

    def beats(pair: Pair, rival: Pair) -> bool:
        return shared[pair] >= max(1, 2 * shared[rival]) or (
            overlap[pair] >= 2 * overlap[rival] and 4 * shared[pair] >= 3 * shared[rival] > 0
        )

    for pair in pairs:
        if shared[pair] and all(beats(pair, rival) for rival in pairs if rival != pair):
            return pair if _plausible(columns, pair, shared[pair], overlap[pair]) else None
    return None


def _plausible(columns: dict[int, _Column], pair: Pair, shared: int, overlap: float) -> bool:
    """Weights and counters share labels too, so the other columns must make sense as well."""
    ends = [columns[c] for c in pair]
    fewer, more = sorted(len(end.labels) for end in ends)
    largest = max(end.range[1] for end in ends)
    # A column far above the labels is a clock.
    others = {
        c: col for c, col in columns.items() if c not in pair and col.range[0] <= 10 * largest
    }
    before = [column for c, column in others.items() if c < pair[0]]
    if fewer == 1 or len(before) > 1:
        return False
    if before:  # an index or a time
        ordered = before[0].rising or before[0].falling
        return ordered and shared >= 3 and overlap >= 0.3 and 2 * fewer >= more
    # An index followed by the two sides of a bipartite graph.
    after = others.get(pair[1] + 1)
    apart = after and after.kind == "integer" and after.labels.isdisjoint(ends[1].labels)
    return not (ends[0].rising and apart and overlap < 0.5)


def _filled(cells: list[str]) -> list[str]:
    """Among numbers NA is a gap, and among words a word."""
    present = [cell for cell in cells if not is_missing(cell)]
    gaps = len(present) < len(cells) < 2 * len(present) and all(map(is_number, present))
    return list(map(_plain, present if gaps else cells))


def _plain(cell: str) -> str:
    whole = as_whole(cell)
    return cell if whole is None else str(whole)


def _kind(labels: set[str]) -> str:
    if all(_INTEGER.fullmatch(label) for label in labels):
        return "integer"
    measure = all(is_number(label) or _DATE.fullmatch(label) for label in labels)
    return "measure" if measure else "text"
