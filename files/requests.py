"""Requests as they were read, before their labels become vertex numbers."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..game.limits import MAX_VERTICES
from ..game.rules import Rules
from ..support.errors import InputError
from .times import Times


@dataclass
class Requests:
    """Requests as read. Each has two indices into `labels` in `ends`, and its place in `lines`.

    `numbers` holds the vertex of each label, counted from 0, where the format fixes it.
    `attributes` yields those of each edge of a graph. `order_note` says why the order of the
    requests may be an accident.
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
    attributes: Callable[[], Iterable[Mapping[Any, Any]]] | None = None
    order_note: str | None = None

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
