"""Requests as they were read, before their labels become vertex numbers."""

from __future__ import annotations

from array import array
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..game.limits import MAX_VERTICES
from ..game.rules import Rules
from ..support.errors import InputError
from ..support.values import as_int, shown
from .times import Times


@dataclass
class Requests:
    """Requests as read. Each has two indices into `labels` in `ends`, and its place in `lines`.

    `numbers` holds the vertex of each label, counted from 0, where the format fixes it.
    """

    name: str
    format: str
    labels: list[Any] = field(default_factory=list)
    ends: array[int] = field(default_factory=lambda: array("i"))
    lines: array[int] = field(default_factory=lambda: array("i"))
    columns: tuple[int, int] | None = None
    rules: Rules | None = None
    notes: list[str] = field(default_factory=list)
    unit: str = "line"
    numbers: Sequence[int] | None = None
    times: Times | None = None

    def collect(self, rows: Iterable[tuple[int, Hashable, Hashable]]) -> Requests:
        """Take in (line, label, label) rows."""
        index = {label: position for position, label in enumerate(self.labels)}
        number, add_end, add_line = index.setdefault, self.ends.append, self.lines.append
        for line, u, v in rows:
            add_end(number(u, len(index)))
            add_end(number(v, len(index)))
            add_line(line)
            if len(index) > MAX_VERTICES:
                raise InputError(
                    f"{self.name} names more than the limit of {MAX_VERTICES:,} vertices"
                )
        self.labels = list(index)
        return self

    def number_if_counted(self, counts: Sequence[int | None]) -> None:
        """Where a file lists every vertex, labels that count from 1 show that it does."""
        listed = [count for count in counts if count is not None]
        start = min(listed, default=0)
        whole = start in (0, 1) and sorted(listed) == list(range(start, start + len(counts)))
        self.numbers = [count - start for count in listed] if whole else None

    def where(self, request: int) -> str:
        return f"{self.name}, {self.unit} {self.lines[request]}"


def from_pairs(source: Any) -> Requests:
    """Any iterable of pairs, or a networkx graph, whose isolated nodes then count too."""
    requests = Requests("the given edges", "pairs", unit="pair")
    if hasattr(source, "nodes") and hasattr(source, "edges"):
        requests.labels, source = list(source.nodes), source.edges
    if not isinstance(source, Iterable):
        raise InputError(f"expected a path, a trace or an iterable of pairs; got {shown(source)}")
    # networkx may add a key and a dict of attributes to each edge.
    graph_view = type(source).__module__.startswith("networkx")

    def row(position: int, item: Any) -> tuple[int, Hashable, Hashable]:
        try:
            u, v, *rest = [] if isinstance(item, str | bytes | Mapping) else item
            hash((u, v))
            extra = rest and not graph_view and not isinstance(rest[-1], Mapping)
            if not extra and None not in (u, v) and u == u and v == v:  # NaN differs from itself
                return position, _plain(u), _plain(v)
        except InputError:
            raise
        except (TypeError, ValueError):
            pass
        raise InputError(f"pair {position} of the given edges is not two labels: {shown(item)}")

    return requests.collect(row(position, item) for position, item in enumerate(source, 1))


def _plain(label: Hashable) -> Hashable:
    number = as_int(label)
    if number is not None and number.bit_length() > 10_000:  # Python would not print it
        raise InputError("a label of the given edges has over 3,000 digits; use shorter labels")
    return label if number is None else number
