"""Requests as they were read, before their labels become vertex numbers."""

from __future__ import annotations

from array import array
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..game.errors import InputError
from ..game.limits import MAX_VERTICES
from ..game.rules import Rules, as_int, shown


@dataclass
class Requests:
    """`ends` holds two indices into `labels` per request, and `lines` where each was read."""

    name: str
    format: str
    labels: list[Any] = field(default_factory=list)
    ends: array[int] = field(default_factory=lambda: array("i"))
    lines: array[int] = field(default_factory=lambda: array("i"))
    columns: tuple[int, int] | None = None
    rules: Rules | None = None
    notes: list[str] = field(default_factory=list)
    unit: str = "line"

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
