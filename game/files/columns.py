"""Find the two vertex columns of a table that does not name them."""

from __future__ import annotations

import re
from itertools import combinations, pairwise

from partlab.game.files.rows import is_number

_INTEGER = re.compile(r"[+-]?[0-9]{1,40}([.,]0*)?")
_MAX_COLUMNS = 40
# Overlap is the share of two columns' labels that occur in both. A pair wins with twice the
# overlap of any other, and needs this much of it unless it is the leftmost pair.
_CLEAR_OVERLAP = 0.15


def shared_columns(table: list[list[str]], candidates: list[int]) -> tuple[int, int] | None:
    """The pair of candidates that clearly shares labels, or None if that is ambiguous."""
    values = {c: [_plain(row[c]) for row in table if c < len(row) and row[c]] for c in candidates}
    values = {c: column for c, column in values.items() if 2 * len(column) > len(table)}
    if len(values) > _MAX_COLUMNS:
        return None
    if len(values) == 2:
        first, second = values
        return first, second
    labels = {c: set(column) for c, column in values.items()}
    kinds = {c: _kind(column) for c, column in labels.items()}
    overlap = {
        (a, b): len(labels[a] & labels[b]) / len(labels[a] | labels[b])
        for a, b in combinations(values, 2)
        if "decimal" not in (kinds[a], kinds[b]) and (kinds[a] == kinds[b] or labels[a] & labels[b])
    }
    if len(overlap) == 1:
        return next(iter(overlap))

    # A constant weight and a row counter share labels with small vertex numbers by accident.
    constant = {c for c in values if len(labels[c]) == 1}
    counters = {c for c in values if kinds[c] == "integer" and _counts_up(values[c])}
    stages = [(constant, 0.0)]
    if len(counters) == 1:  # two counters may be the edges of a path
        stages.append((counters, _CLEAR_OVERLAP))
    for suspects, needed in stages:
        others = {pair: share for pair, share in overlap.items() if suspects.isdisjoint(pair)}
        if others and max(others.values()) > needed:
            overlap = others

    ranked = sorted(overlap, key=overlap.__getitem__, reverse=True)
    if not ranked or not overlap[ranked[0]]:
        return None
    best = ranked[0]
    if len(ranked) > 1 and overlap[best] < 2 * overlap[ranked[1]]:
        return None
    if best == tuple(values)[:2]:
        return best
    shared = len(labels[best[0]] & labels[best[1]])
    neighbours = best[1] == best[0] + 1
    # Vertex ids that also occur as weights must not pass for the other end of an edge.
    rivals = any(overlap[pair] for pair in ranked[1:])
    if neighbours and (not rivals or overlap[best] >= _CLEAR_OVERLAP):
        return best
    return best if overlap[best] >= 0.5 and shared >= 10 else None


def _plain(cell: str) -> str:
    return cell.removesuffix(".0").removesuffix(",0")


def _kind(labels: set[str]) -> str:
    if all(_INTEGER.fullmatch(label) for label in labels):
        return "integer"
    return "decimal" if all(map(is_number, labels)) else "text"


def _counts_up(column: list[str]) -> bool:
    return len(column) > 4 and all(
        a.isdigit() and b.isdigit() and int(b) == int(a) + 1 for a, b in pairwise(column)
    )
